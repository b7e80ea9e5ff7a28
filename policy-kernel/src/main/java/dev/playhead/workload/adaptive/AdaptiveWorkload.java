package dev.playhead.workload.adaptive;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Play;
import dev.playhead.workload.Audience;
import dev.playhead.workload.Workload;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.random.Well19937c;
import org.jspecify.annotations.Nullable;

/**
 * A workload's viewers behind adaptive players, and the service whose log they fill. The viewers do
 * what they do in the workload's own events, later by the time that they wait for segments.
 */
public record AdaptiveWorkload(
    Workload viewers,
    Packaging packaging,
    UrlLayout urls,
    Players players,
    @Nullable LiveChannels live,
    LineFormat format)
    implements Serializable {

  /** The same viewers, that many times as many. */
  public AdaptiveWorkload scaled(double audience) {
    return new AdaptiveWorkload(viewers.scaled(audience), packaging, urls, players, live, format);
  }

  /** The whole log in memory, for small workloads. */
  public SyntheticLog log(long seed) {
    List<LoggedRequest> requests = new ArrayList<>();
    List<SessionTruth> sessions = new ArrayList<>();
    generate(seed, 0, viewers.slices(), requests::add, sessions::add);
    requests.sort(LoggedRequest.LOG_ORDER);
    return new SyntheticLog(format, List.copyOf(requests), List.copyOf(sessions));
  }

  /** Gives the sessions that start in these slices, one after the other, and their requests. */
  public void generate(
      long seed,
      int fromSlice,
      int untilSlice,
      Consumer<LoggedRequest> requests,
      Consumer<SessionTruth> sessions) {
    Audience.Generator viewings = viewers.generator(seed);
    // The players draw from streams of their own, which leaves the viewings as they are.
    long playersSeed = Digests.mix(seed, Digests.of("players"));
    for (int slice = fromSlice; slice < untilSlice; slice++) {
      Well19937c random = new Well19937c(Digests.mix(~playersSeed, slice));
      DoubleSupplier buffers = players.buffer().sampler(random);
      DoubleSupplier megabits = players.bandwidth().sampler(random);
      viewings.generate(
          slice,
          viewing -> {
            double buffer = buffers.getAsDouble();
            double bitrate = megabits.getAsDouble() * 1e6;
            SessionTruth truth =
                new AdaptiveSession(this, playersSeed, viewing, buffer, bitrate, requests).run();
            if (truth.requests() > 0) {
              sessions.accept(truth);
            }
          });
    }
  }

  /** A rough count, from the viewings of the first slice. */
  public long expectedRequests(long seed) {
    DoubleSummaryStatistics watched = new DoubleSummaryStatistics();
    viewers
        .generator(seed)
        .generate(
            0,
            viewing ->
                watched.accept(viewing.plays().stream().mapToDouble(Play::watchedSeconds).sum()));
    double perSegment = (packaging.audio() == null ? 1 : 2) * (live == null ? 1 : 2);
    return Math.round(
        viewers.expectedSessions()
            * (1 + watched.getAverage() / packaging.segmentSeconds())
            * perSegment);
  }
}
