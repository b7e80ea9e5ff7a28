package dev.playhead.workload;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** A synthetic audience, cut into slices that can be generated apart and in any order. */
public interface Audience extends Serializable {
  /** Synthetic logs start on Monday 1 January 2024, at midnight UTC. */
  long START_MICROS = 1_704_067_200L * Micros.PER_SECOND;

  /** A slice has about this many sessions. */
  int SLICE_SESSIONS = 1000;

  int slices();

  double expectedSessions();

  /** The span in which sessions start. */
  double durationSeconds();

  /** The generator of the slices for one seed. */
  Generator generator(long seed);

  /** Gives the sessions of a slice. */
  @FunctionalInterface
  interface Generator {
    void generate(int slice, Consumer<Viewing> sessions);
  }

  /** What a log shows of one of its sessions. */
  default void log(Viewing viewing, long seed, Consumer<EventBuilder> events) {
    viewing.events(events);
  }

  /** The whole audience as a trace in memory, for small workloads. */
  default Trace trace(long seed, Rules rules) {
    List<Span> spans = new ArrayList<>();
    Generator generator = generator(seed);
    for (int slice = 0; slice < slices(); slice++) {
      generator.generate(
          slice,
          viewing -> {
            long bytes = rules.bytes(viewing.video(), rules.blockSeconds());
            viewing
                .plays()
                .forEach(play -> Span.of(play, rules.blockSeconds(), bytes).forEach(spans::add));
          });
    }
    spans.sort(Comparator.comparingLong(span -> span.timing().startMicros()));
    return Trace.of(spans, new Trace.Options(rules.blockSeconds(), rules.idleSeconds()));
  }
}
