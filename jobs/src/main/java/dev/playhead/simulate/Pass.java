package dev.playhead.simulate;

import static java.util.Objects.requireNonNull;

import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.requests.Trace;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;

/** One pass over a trace, which feeds each batch to several cells in turn. It is one task. */
record Pass(List<Cell<?>> cells) implements Serializable {
  /** A cell's result, or why it has none. */
  record Reply(@Nullable Object value, String failure) implements Serializable {}

  Cell.Needs first() {
    return cells.get(0).needs();
  }

  double cost() {
    return cells.stream().mapToDouble(cell -> cell.needs().cost()).sum();
  }

  long memoryBytes() {
    return cells.stream().mapToLong(cell -> cell.needs().memoryBytes()).sum();
  }

  /** Returns a reply for each cell. {@code detailed} are the videos that are counted one by one. */
  List<Reply> run(Set<String> detailed, boolean fresh) throws IOException {
    List<Turn> turns = new ArrayList<>();
    for (Cell<?> cell : cells) {
      turns.add(new Turn(cell, fresh ? Optional.empty() : cell.finishedEarlier()));
    }
    if (turns.stream().anyMatch(turn -> turn.reply == null)) {
      Trace trace = first().input().trace();
      Measures measures = first().measures().detailing(detailed);
      TaskMemory.within(
          memoryBytes(), () -> replay(turns, new Demand(trace, measures), measures.untilMicros()));
    }
    return turns.stream().map(turn -> requireNonNull(turn.reply)).toList();
  }

  private static void replay(List<Turn> turns, Demand demand, long untilMicros) {
    turns.forEach(turn -> turn.attempt(() -> turn.running = turn.cell.start(demand)));
    demand
        .trace()
        .replayUntil(
            untilMicros,
            batch -> {
              for (Turn turn : turns) {
                turn.attempt(() -> requireNonNull(turn.running).serve().accept(batch));
              }
            });
    turns.forEach(
        turn ->
            turn.attempt(
                () -> turn.end(new Reply(requireNonNull(turn.running).finish().get(), ""))));
  }

  /** A cell within the pass. A policy's failure is its result, so that it costs no other cell. */
  private static final class Turn {
    final Cell<?> cell;
    Cell.@Nullable Running<?> running;
    @Nullable Reply reply;

    Turn(Cell<?> cell, Optional<?> earlier) {
      this.cell = cell;
      reply = earlier.map(value -> new Reply(value, "")).orElse(null);
    }

    void attempt(IORunnable step) {
      try {
        if (reply == null) {
          step.run();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (UncheckedIOException | CancellationException e) {
        throw e;
      } catch (RuntimeException
          | LinkageError
          | AssertionError
          | StackOverflowError
          | OutOfMemoryError e) {
        end(
            new Reply(
                null, e + (e.getStackTrace().length == 0 ? "" : " at " + e.getStackTrace()[0])));
      }
    }

    void end(Reply last) {
      reply = last;
      running = null;
    }
  }
}
