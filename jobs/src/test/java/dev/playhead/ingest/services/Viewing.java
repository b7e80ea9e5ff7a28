package dev.playhead.ingest.services;

import dev.playhead.trace.Digests;
import java.util.List;

/** One session on a shelf: a player that fills its buffer, changes renditions, seeks and stalls. */
final class Viewing {
  final Shelf.Title title;
  int seeks;

  private final Dice dice;
  private final Shelf shelf;
  private final Service.Client client;
  private final String token;
  private final double buffer;
  private final double fickleness;
  private double now;
  private double ahead;
  private int rung;

  Viewing(Dice dice, Shelf shelf, Service.Client client, double start) {
    this.dice = dice;
    this.shelf = shelf;
    this.client = client;
    title = shelf.title();
    token = shelf.token();
    now = start;
    buffer = shelf.kind == Shelf.Kind.CHANNELS ? 2 * title.seconds() : dice.pick(12.0, 20.0, 30.0);
    fickleness = dice.pick(0.0, 0.02, 0.06);
    rung = dice.chance(0.6) ? 0 : dice.between(0, shelf.rungs - 1);
  }

  /** Returns when it ends. */
  double play() {
    double end = now + dice.uniform(60, 700);
    client.get(now, 0.01, "/lists/" + title.name() + ".m3u8", 600, null);
    switch (shelf.kind) {
      case FILMS -> watchFilm(end);
      case CHANNELS -> watchChannel(end);
      case DOWNLOADS -> download();
    }
    return now;
  }

  private void watchFilm(double end) {
    long segment = dice.chance(0.15) ? dice.between(20, title.segments() / 2) : 0;
    if (shelf.advertises && dice.chance(0.6)) {
      advertise();
    }
    int breakEvery = (int) (200 / title.seconds());
    double seekiness = dice.pick(0.0, 1.0, 3.0) * title.seconds() / 300;
    int sinceJump = 0;
    for (; now < end && segment < title.segments(); segment++) {
      fetch(title, segment, -1);
      sinceJump++;
      if (shelf.advertises
          && segment % breakEvery == breakEvery - 1
          && sinceJump > buffer / title.seconds() + 2) {
        double shown = advertise();
        segment += shelf.replaces ? Math.round(shown / title.seconds()) : 0;
      } else if (dice.chance(0.004)) {
        now += dice.uniform(10, 200);
      } else if (sinceJump > 4 && dice.chance(seekiness)) {
        long target =
            segment + dice.pick(1, 1, -1) * (long) (dice.uniform(80, 400) / title.seconds());
        if (target >= 0 && target < title.segments() - 10) {
          segment = target;
          ahead = 0;
          sinceJump = 0;
          seeks++;
          fetch(title, segment, -1);
        }
      }
    }
  }

  private void watchChannel(double end) {
    long segment = edge() - 2;
    int breakEvery = (int) (240 / title.seconds());
    for (; now < end; segment++) {
      if (shelf.parts > 0 && segment >= edge()) {
        for (int part = 0; part < shelf.parts; part++) {
          now =
              Math.max(
                  now, title.origin() + (segment + (part + 1.0) / shelf.parts) * title.seconds());
          fetch(title, segment, part);
        }
      } else {
        now = Math.max(now, title.origin() + (segment + 1) * title.seconds());
        fetch(title, segment, -1);
      }
      if (shelf.advertises && segment % breakEvery == 0) {
        ahead = buffer;
        segment += Math.round(advertise() / title.seconds());
      } else if (dice.chance(title.seconds() / 600)) {
        now += dice.uniform(20, 90);
        segment = edge() - 3;
      }
    }
  }

  /** A player that cannot seek in the file asks for its rest. */
  private void download() {
    long bytes = 40_000_000 + Math.floorMod(Digests.of(title.name()), 200_000_000L);
    String url = shelf.url(title, 0, 0, -1, token);
    client.get(now, 0.5, url, bytes, title);
    for (int jumps = dice.between(0, 3); jumps > 0; jumps--) {
      now += dice.uniform(20, 120);
      int second = dice.between(10, 590);
      String name =
          List.of("start", "t", "from", "pos").get(Math.floorMod(shelf.traits.hashCode(), 4));
      client.get(now, 0.5, url + "?" + name + "=" + second, bytes * (600 - second) / 600, title);
    }
  }

  /** The segment that is being made. */
  private long edge() {
    return (long) ((now - title.origin()) / title.seconds());
  }

  /** Returns the seconds that the break lasts. */
  private double advertise() {
    double seconds = 0;
    for (int spots = dice.between(1, 2); spots > 0; spots--) {
      Shelf.Title advert = shelf.advert();
      for (int segment = 0; segment < advert.segments(); segment++) {
        seconds += advert.seconds();
        fetch(advert, segment, -1);
      }
    }
    return seconds;
  }

  private void fetch(Shelf.Title of, long segment, int part) {
    if (part <= 0 && dice.chance(segment < 3 && fickleness > 0 ? 0.4 : fickleness)) {
      rung = Math.max(0, Math.min(shelf.rungs - 1, rung + dice.pick(1, 1, -1)));
    }
    double taken =
        of.seconds() * dice.uniform(0.03, 0.25) / Math.max(1, part < 0 ? 1 : shelf.parts);
    client.get(
        now,
        taken,
        shelf.url(of, rung, segment, part, token),
        shelf.bytes(of, rung, segment, part),
        of);
    if (shelf.audio) {
      client.get(
          now + 0.02,
          taken / 8,
          shelf.url(of, -1, segment, part, token),
          shelf.bytes(of, -1, segment, part),
          of);
    }
    boolean paced = shelf.kind == Shelf.Kind.FILMS || of.advertisement();
    ahead += paced ? of.seconds() - taken : 0;
    now += taken + Math.max(0, ahead - buffer);
    ahead = Math.min(ahead, buffer);
  }
}
