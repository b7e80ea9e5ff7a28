package dev.playhead.server;

import static java.util.Objects.requireNonNull;

import dev.playhead.bfp.AdmissionQueue;
import dev.playhead.bfp.PaperExperiment;
import dev.playhead.bfp.Scheme;
import dev.playhead.row.CapacityRow;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.moment.Mean;

/** One scheme with one memory and disk, on a log's sessions. */
record CapacityTask(
    Scheme scheme, String memory, long memoryBytes, String disk, double diskBytesPerSecond)
    implements Serializable {

  CapacityRow run(
      StoredVideos library, double[] heat, SessionFiles sessions, Rules rules, long firstMicros)
      throws IOException {
    double[] sizes = library.sizes();
    double[] rates = scheme.rates(heat, sizes, (double) memoryBytes);
    AdmissionQueue logged = new AdmissionQueue(diskBytesPerSecond);
    AdmissionQueue saturated = new AdmissionQueue(diskBytesPerSecond);
    List<Runnable> repeats = new ArrayList<>();
    Jumps jumps = new Jumps();
    sessions.forEach(
        library,
        session -> {
          int video = requireNonNull(library.numbers().get(session.get(0).video()));
          double duration =
              Micros.toSeconds(session.get(session.size() - 1).end() - session.get(0).start());
          AdmissionQueue.Need need =
              AdmissionQueue.Need.of(
                  scheme, rates[video], sizes[video], library.bytesPerSecond()[video]);
          if (duration > 0) {
            logged.request(Micros.toSeconds(session.get(0).start() - firstMicros), duration, need);
            saturated.request(0, duration, need);
            if (repeats.size() < PaperExperiment.REQUESTS) {
              repeats.add(() -> saturated.request(0, duration, need));
            }
          }
          jumps.add(session, rules, rates[video], sizes[video], library.bytesPerSecond()[video]);
          return true;
        });
    // A short log goes round again, until the queue has been as long as the paper's.
    for (int request = repeats.size();
        !repeats.isEmpty() && request < PaperExperiment.REQUESTS;
        request++) {
      repeats.get(request % repeats.size()).run();
    }
    AdmissionQueue.Result full = saturated.result();
    AdmissionQueue.Result real = logged.result();
    return new CapacityRow(
        scheme.label(),
        memory,
        disk,
        memoryBytes,
        diskBytesPerSecond,
        full.peakStreams(),
        full.meanStreams(),
        real.meanWaitSeconds(),
        real.longestWaitSeconds(),
        real.waitedShare(),
        full.singleBufferBytes(),
        full.doubleBufferBytes(),
        jumps.restartBytes.getResult(),
        jumps.restartSeconds.getResult(),
        jumps.forwardBytes.getResult(),
        jumps.reverseBytes.getResult());
  }

  /** What the seeks cost as jumps, and what they and the fast plays cost as scans. */
  private final class Jumps {
    final Mean restartBytes = new Mean();
    final Mean restartSeconds = new Mean();
    final Mean forwardBytes = new Mean();
    final Mean reverseBytes = new Mean();

    void add(
        List<SessionFiles.Step> session,
        Rules rules,
        double rate,
        double size,
        double bytesPerSecond) {
      for (int i = 0; i < session.size(); i++) {
        SessionFiles.Step step = session.get(i);
        if (i > 0 && rules.isSeek(session.get(i - 1).to(), step.from())) {
          double bytes =
              scheme.restartBytes(rate, size, Math.min(size, step.from() * bytesPerSecond));
          restartBytes.increment(bytes);
          restartSeconds.increment(bytes == 0 || rate == 0 ? 0 : bytes / (rate * bytesPerSecond));
          scan(session.get(i - 1).to() * bytesPerSecond, step.from() * bytesPerSecond, rate, size);
        }
        if (step.rate() < 0 || step.rate() > 2) {
          scan(step.from() * bytesPerSecond, step.to() * bytesPerSecond, rate, size);
        }
      }
    }

    private void scan(double from, double to, double rate, double size) {
      (to > from ? forwardBytes : reverseBytes)
          .increment(scheme.scanBytes(rate, size, Math.min(from, to), Math.max(from, to)));
    }
  }
}
