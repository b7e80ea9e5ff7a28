package dev.playhead.workload.adaptive;

/**
 * A playhead and the buffer around it. The buffer is one stretch of whole segments. It fills as
 * fast as the network allows, is topped up as playback drains it, and is dropped by a seek that
 * leaves it. Times are seconds since the log's start.
 */
final class Player {
  private final Timeline timeline;
  private final Downloader downloader;
  private final double bufferSeconds;
  private final double backBufferSeconds;
  private final double horizon;
  private double now;
  private double position;
  private long firstHeld;
  private long firstMissing;
  private double watchedSeconds;
  private double pausedSeconds;
  private double stalledSeconds;

  /** Nothing happens after the horizon, where the log ends. */
  Player(
      Timeline timeline,
      Downloader downloader,
      double bufferSeconds,
      double backBufferSeconds,
      double start,
      double horizon,
      double position) {
    this.timeline = timeline;
    this.downloader = downloader;
    this.bufferSeconds = bufferSeconds;
    this.backBufferSeconds = backBufferSeconds;
    this.horizon = horizon;
    this.position = position;
    now = start;
    firstHeld = timeline.segmentAt(position);
    firstMissing = firstHeld;
  }

  double now() {
    return now;
  }

  boolean isCutOff() {
    return now >= horizon;
  }

  double watchedSeconds() {
    return watchedSeconds;
  }

  double pausedSeconds() {
    return pausedSeconds;
  }

  double stalledSeconds() {
    return stalledSeconds;
  }

  void playTo(double end, double rate) {
    while (position < end && !isCutOff()) {
      topUp();
      double arrival = Math.min(horizon, downloader.isBusy() ? downloader.doneAt() : horizon);
      double buffered = timeline.startSeconds(firstMissing);
      if (position >= buffered) {
        stalledSeconds += arrival - now;
        now = arrival;
      } else {
        boolean waitsForRoom = !downloader.isBusy() && timeline.has(firstMissing);
        double stop = Math.min(end, waitsForRoom ? topUpPosition() : buffered);
        double stopTime = now + (stop - position) / rate;
        double reached = stopTime <= arrival ? stop : position + (arrival - now) * rate;
        watchedSeconds += reached - position;
        position = reached;
        now = Math.min(stopTime, arrival);
      }
      receive();
    }
    firstHeld = Math.max(firstHeld, timeline.segmentAt(position - backBufferSeconds));
  }

  /** The buffer goes on filling. */
  void pause(double seconds) {
    double end = Math.min(horizon, now + seconds);
    pausedSeconds += end - now;
    while (now < end) {
      topUp();
      now = downloader.isBusy() ? Math.min(end, downloader.doneAt()) : end;
      receive();
    }
  }

  /** Returns whether the seek breaks the run of requests, so that a server can see it. */
  boolean seek(double target) {
    position = target;
    long segment = timeline.segmentAt(target);
    if (segment >= firstHeld && segment <= firstMissing + (downloader.isBusy() ? 1 : 0)) {
      return false;
    }
    downloader.abandon(now);
    firstHeld = segment;
    firstMissing = segment;
    return true;
  }

  void close() {
    downloader.abandon(now);
  }

  private double topUpPosition() {
    return timeline.startSeconds(firstMissing) - bufferSeconds;
  }

  private void topUp() {
    if (!downloader.isBusy() && timeline.has(firstMissing) && position >= topUpPosition()) {
      downloader.start(firstMissing, now);
    }
  }

  private void receive() {
    if (downloader.isBusy() && downloader.doneAt() <= now) {
      downloader.finish();
      firstMissing++;
    }
  }
}
