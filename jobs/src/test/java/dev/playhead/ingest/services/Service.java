package dev.playhead.ingest.services;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The seeded nginx log of a whole synthetic service, with the truth about it. */
final class Service {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss +0000", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  final List<Line> lines = new ArrayList<>();
  final List<String> traits = new ArrayList<>();
  int sessions;
  int seeks;

  private final Dice dice;
  private final long start;
  private final boolean timesTaken;

  /** {@code title} is null for a line that is no part of one. */
  record Line(double end, String text, Shelf.Title title) {}

  /** A viewer, whose address may change. */
  final class Client {
    private final String agent;
    private final double roaming;
    private String address = address();

    Client(String agent, double roaming) {
      this.agent = agent;
      this.roaming = roaming;
    }

    void get(double second, double taken, String url, long bytes, Shelf.Title title) {
      address = dice.chance(roaming) ? address() : address;
      lines.add(
          new Line(
              second + taken,
              "%s - - [%s] \"GET %s HTTP/1.1\" 200 %d \"-\" \"%s\"%s"
                  .formatted(
                      address,
                      TIME.format(Instant.ofEpochSecond(start + (long) (second + taken))),
                      url,
                      bytes,
                      agent,
                      timesTaken ? String.format(Locale.ROOT, " %.3f", taken) : ""),
              title));
    }
  }

  Service(long seed) {
    dice = new Dice(seed);
    start = 1_710_000_000L + dice.between(0, 86_400);
    timesTaken = dice.chance(0.5);
    for (int shelves = dice.pick(1, 1, 2, 2, 3); shelves > 0; shelves--) {
      addAudience(new Shelf(dice, dice.pick("vod", "hls", "media", "out/v1", "app") + dice.word()));
    }
    lines.sort(Comparator.comparingDouble(Line::end));
  }

  String text() {
    return lines.stream().map(line -> line.text() + "\n").collect(Collectors.joining());
  }

  private void addAudience(Shelf shelf) {
    boolean roams = shelf.hasTokens && dice.chance(0.3);
    traits.add(shelf.traits + (roams ? " roaming" : ""));
    double span = dice.pick(1200.0, 3600.0, 4 * 3600.0);
    for (int viewers = dice.between(20, 50); viewers > 0; viewers--) {
      Client client =
          new Client(
              dice.pick("Mozilla/5.0 Firefox/121.0", "AppleCoreMedia/1.0", "ExoPlayerLib/2.19"),
              roams && dice.chance(0.5) ? dice.pick(0.01, 0.1) : 0);
      double now = dice.uniform(0, span);
      Set<Shelf.Title> seen = new HashSet<>();
      do {
        Viewing viewing = new Viewing(dice, shelf, client, now);
        // To come back to a title at once would be to go on with its session.
        if (seen.add(viewing.title)) {
          now = viewing.play() + dice.uniform(3, 300);
          sessions++;
          seeks += viewing.seeks;
        }
      } while (dice.chance(0.25));
    }
    if (dice.chance(0.4)) {
      addStrays(shelf, span);
    }
  }

  /** A crawler's request, and one for a file that is named like none of the others. */
  private void addStrays(Shelf shelf, double span) {
    Shelf.Title title = shelf.title();
    String url = shelf.url(title, 0, 0, -1, shelf.token());
    new Client("Googlebot/2.1", 0)
        .get(dice.uniform(0, span), 0.1, url, shelf.bytes(title, 0, 0, -1), null);
    String odd =
        url.substring(0, url.lastIndexOf('/') + 1)
            + dice.pick("trailer.ts", "old_copy-2.ts", "intro.mp4");
    new Client("Mozilla/5.0 Chrome/120.0", 0).get(dice.uniform(0, span), 0.1, odd, 700_000, null);
  }

  private String address() {
    return "2001:db8:%x:%x::1".formatted(dice.between(1, 65_535), dice.between(1, 65_535));
  }
}
