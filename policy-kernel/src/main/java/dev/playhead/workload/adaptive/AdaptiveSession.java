package dev.playhead.workload.adaptive;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.workload.Audience;
import dev.playhead.workload.Viewing;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Acts out one viewing on a player, and logs what the player asks for. */
final class AdaptiveSession {
  private static final String DEFAULT_HOST = "video.example.com";

  /** Every network carries the lowest rendition with this much to spare. */
  private static final double HEADROOM = 1.5;

  private final List<Play> plays;
  private final Consumer<LoggedRequest> log;
  private final Client client;
  private final String title;
  private final Timeline timeline;
  private final double bufferSeconds;
  private final double horizon;
  private final double firstPosition;
  private final Player player;
  private boolean seeking;
  private int requests;
  private int visibleSeeks;
  private int bufferedSeeks;
  private int pauses;

  AdaptiveSession(
      AdaptiveWorkload workload,
      long seed,
      Viewing viewing,
      double bufferSeconds,
      double bitrate,
      Consumer<LoggedRequest> log) {
    this.bufferSeconds = bufferSeconds;
    this.log = log;
    plays = viewing.plays();
    horizon = workload.viewers().durationSeconds();
    Players players = workload.players();
    client = Client.of(viewing, players.addresses(), Digests.mix(seed, 1));

    Packaging packaging = workload.packaging();
    int rank = workload.viewers().videos().rank(viewing.video().video());
    long titleSeed = Digests.mix(Digests.mix(seed, 2), rank);
    double start = Micros.toSeconds(plays.get(0).startTimeMicros() - Audience.START_MICROS);
    LiveChannels live = workload.live();
    UrlLayout urls;
    if (live != null && rank <= live.count()) {
      title = "channel-" + rank;
      urls = live.urls();
      timeline = Timeline.live(packaging, titleSeed, live.restartSeconds());
      firstPosition = timeline.startSeconds(timeline.newestAt(start) + 1 - live.delaySegments());
    } else {
      title = viewing.video().video();
      urls = workload.urls();
      timeline = Timeline.onDemand(packaging, titleSeed, viewing.video().lengthSeconds());
      firstPosition = plays.get(0).fromSeconds();
    }

    Random random = new Random(Digests.mix(Digests.mix(seed, 3), viewing.number()));
    double rate = timeline.isLive() ? 1 : plays.get(0).rate();
    double leastBitrate = HEADROOM * rate * packaging.leastBitrate();
    Downloader downloader =
        new Downloader(
            new TitleFiles(title, rank, titleSeed, timeline, packaging, urls, client),
            timeline,
            packaging,
            new Network(bitrate, leastBitrate, players.variation(), random),
            players.aborts(),
            rate,
            random,
            this::logTransfer);
    // At a live edge, a player takes each segment as soon as there is one.
    double ahead = timeline.isLive() ? Double.POSITIVE_INFINITY : bufferSeconds;
    player =
        new Player(
            timeline,
            downloader,
            ahead,
            players.backBufferSeconds(),
            start,
            horizon,
            firstPosition);
  }

  SessionTruth run() {
    if (timeline.isLive()) {
      player.playTo(firstPosition + plays.stream().mapToDouble(Play::watchedSeconds).sum(), 1);
    } else {
      watchOnDemand();
    }
    player.close();
    return new SessionTruth(
        client.viewer(),
        client.address(),
        title,
        timeline.isLive(),
        plays.get(0).startTimeMicros(),
        micros(player.now()),
        timeline.isLive() ? Double.NaN : rounded(bufferSeconds),
        rounded(player.watchedSeconds()),
        visibleSeeks,
        bufferedSeeks,
        pauses,
        rounded(player.pausedSeconds()),
        rounded(player.stalledSeconds()),
        requests);
  }

  private void watchOnDemand() {
    Play last = null;
    for (Play play : plays) {
      if (last != null) {
        between(last, play);
      }
      player.playTo(play.toSeconds(), play.rate());
      last = play;
    }
  }

  private void between(Play last, Play next) {
    if (next.startTimeMicros() > last.endTimeMicros() && !player.isCutOff()) {
      pauses++;
      player.pause(Micros.toSeconds(next.startTimeMicros() - last.endTimeMicros()));
    }
    if (next.fromSeconds() != last.toSeconds() && !player.isCutOff()) {
      seeking = player.seek(next.fromSeconds());
      bufferedSeeks += seeking ? 0 : 1;
    }
  }

  private void logTransfer(Transfer transfer) {
    if (transfer.end() >= horizon) {
      return;
    }
    Resource resource = transfer.resource();
    boolean afterSeek = seeking && resource.kind() == LoggedRequest.Kind.VIDEO;
    if (afterSeek) {
      seeking = false;
      visibleSeeks++;
    }
    int path = resource.url().indexOf('/');
    Encoding rendition = resource.rendition();
    log.accept(
        new LoggedRequest(
            micros(transfer.end()),
            micros(transfer.start()),
            client.address(),
            client.agent(),
            path == 0 ? DEFAULT_HOST : resource.url().substring(0, path),
            resource.url().substring(path),
            resource.range(),
            transfer.bytes(),
            client.viewer(),
            requests++,
            resource.kind(),
            resource.object(),
            resource.bytes(),
            title,
            rendition == null ? null : rendition.name(),
            resource.positionSeconds(),
            resource.durationSeconds(),
            afterSeek));
  }

  /** Servers log whole milliseconds. */
  private static long micros(double logSeconds) {
    return Audience.START_MICROS + Math.round(logSeconds * 1000) * 1000;
  }

  private static double rounded(double seconds) {
    return Math.round(seconds * 1000) / 1000.0;
  }
}
