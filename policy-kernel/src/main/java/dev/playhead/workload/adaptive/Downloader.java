package dev.playhead.workload.adaptive;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The part of a player that fetches one segment at a time: it chooses the rendition, gets that
 * rendition's playlist and init segment first, and waits for a live encoder. Times are seconds
 * since the log's start.
 */
final class Downloader {
  /** The share of the estimated bandwidth that a rendition may need. */
  private static final double SAFETY = 0.75;

  /** The weight of the newest measurement in the estimate. */
  private static final double SMOOTHING = 0.4;

  private final TitleFiles files;
  private final Timeline timeline;
  private final Packaging packaging;
  private final Network network;
  private final double aborts;
  private final double rate;
  private final Random random;
  private final Consumer<Transfer> log;
  private final List<Transfer> underWay = new ArrayList<>();
  private final Set<String> held = new HashSet<>();
  private final Set<Encoding> prepared = new HashSet<>();
  private double estimatedBitrate;
  private double doneAt;
  private long newestListed = -1;
  private double nextReload;
  private int listedRung = -1;

  Downloader(
      TitleFiles files,
      Timeline timeline,
      Packaging packaging,
      Network network,
      double aborts,
      double rate,
      Random random,
      Consumer<Transfer> log) {
    this.files = files;
    this.timeline = timeline;
    this.packaging = packaging;
    this.network = network;
    this.aborts = aborts;
    this.rate = rate;
    this.random = random;
    this.log = log;
    // A player starts on a cautious guess, and climbs as it measures.
    estimatedBitrate = network.bitrate() * random.nextDouble();
  }

  boolean isBusy() {
    return !underWay.isEmpty();
  }

  /** When the segment under way will have arrived, with its audio. */
  double doneAt() {
    return doneAt;
  }

  void start(long segment, double now) {
    int rung = affordableRung();
    double time = Math.max(now, doneAt);
    if (prepared.isEmpty()) {
      time = fetchOnce(files.master(), time);
    }
    if (timeline.isLive()) {
      time = awaitListing(segment, rung, time);
    }
    Encoding audio = packaging.audio();
    double audioDone = audio == null ? time : send(segment(audio, segment, time));
    Transfer video = segment(packaging.ladder().get(rung), segment, time);
    if (random.nextDouble() < aborts) {
      double share = 0.1 + 0.8 * random.nextDouble();
      time = send(video.cutAt(video.start() + share * (video.end() - video.start())));
      video = segment(packaging.ladder().get(Math.max(0, rung - 1)), segment, time);
    }
    doneAt = Math.max(audioDone, send(video));
    estimatedBitrate += SMOOTHING * (network.bitrate() - estimatedBitrate);
    network.drift();
  }

  /** The segment has arrived. */
  void finish() {
    underWay.forEach(log);
    underWay.clear();
  }

  /** The player no longer wants the segment. What it has not yet asked for is never sent. */
  void abandon(double now) {
    doneAt = now;
    for (Transfer transfer : underWay) {
      if (transfer.start() < now) {
        Transfer sent = aborts > 0 && transfer.end() > now ? transfer.cutAt(now) : transfer;
        log.accept(sent);
        doneAt = Math.max(doneAt, sent.end());
      }
      if (transfer.start() >= now || (aborts > 0 && transfer.end() > now)) {
        held.remove(transfer.resource().object());
        prepared.remove(transfer.resource().rendition());
      }
    }
    underWay.clear();
  }

  private int affordableRung() {
    Encoding audio = packaging.audio();
    double budget = SAFETY * estimatedBitrate / rate - (audio == null ? 0 : audio.bitrate());
    int rung = packaging.ladder().size() - 1;
    while (rung > 0 && packaging.ladder().get(rung).bitrate() > budget) {
      rung--;
    }
    return rung;
  }

  /**
   * Reloads the live playlists until they list the segment: a segment's length after one that had
   * changed, and half of that after one that had not (RFC 8216, section 6.3.4).
   */
  private double awaitListing(long segment, int rung, double now) {
    double time = now;
    while (newestListed < segment || rung != listedRung) {
      double asked = newestListed < segment ? Math.max(time, nextReload) : time;
      long newest = timeline.newestAt(asked);
      nextReload = asked + packaging.segmentSeconds() / (newest > newestListed ? 1 : 2);
      newestListed = newest;
      listedRung = rung;
      time = fetch(files.playlist(packaging.ladder().get(rung)), asked);
      Encoding audio = packaging.audio();
      if (audio != null) {
        time = Math.max(time, fetch(files.playlist(audio), asked));
      }
    }
    return time;
  }

  /** Sends for what the rendition needs first, and returns the transfer that would follow. */
  private Transfer segment(Encoding rendition, long segment, double now) {
    double time = now;
    if (prepared.add(rendition)) {
      time = fetchOnce(files.init(rendition), fetchOnce(files.playlist(rendition), time));
    }
    return network.transfer(files.segment(rendition, segment), time);
  }

  private double fetchOnce(Optional<Resource> resource, double now) {
    return fetch(resource.filter(wanted -> !held.contains(wanted.object())), now);
  }

  private double fetch(Optional<Resource> resource, double now) {
    resource.ifPresent(wanted -> held.add(wanted.object()));
    return resource.map(wanted -> send(network.transfer(wanted, now))).orElse(now);
  }

  private double send(Transfer transfer) {
    underWay.add(transfer);
    return transfer.end();
  }
}
