package dev.playhead.workspace.events;

import dev.playhead.table.RowCodec;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Event;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Varints;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some of one client's events in one {@linkplain Event#unit unit}, in order and packed: each as a
 * {@link Recurrence} of one that is there whole. Runs are staged and shuffled as they are, so an
 * event is packed once and unpacked once between its line and its table.
 *
 * @param unit a digest, as is {@code client}
 * @param timeMicros of the first event, as are {@code place} and {@code origin}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record EventRun(long unit, long client, long timeMicros, long place, long origin, byte[] packed) {
  void write(DataOutput out) throws IOException {
    out.writeInt(packed.length);
    for (long number : new long[] {unit, client, timeMicros, place, origin}) {
      out.writeLong(number);
    }
    out.write(packed);
  }

  /** Marks the end, so that what was cut short is never taken as whole. */
  static void writeEnd(DataOutput out) throws IOException {
    out.writeInt(0);
  }

  /** Null at the end. */
  static @Nullable EventRun read(DataInput in) throws IOException {
    byte[] packed = new byte[in.readInt()];
    if (packed.length == 0) {
      return null;
    }
    EventRun run =
        new EventRun(
            in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readLong(), packed);
    in.readFully(packed);
    return run;
  }

  /** Unpacks a run. The event at hand is some numbers, and the event that has all else of it. */
  static final class Reader {
    private final RowCodec<Event> codec;
    private final List<Event> firsts = new ArrayList<>();
    private final List<long[]> latest = new ArrayList<>();
    private final byte[] packed;
    private final Varints in;
    private int first;

    /** Readers of one thread may share the codec. */
    Reader(RowCodec<Event> codec, EventRun run) {
      this.codec = codec;
      packed = run.packed;
      in = new Varints(packed, 0);
    }

    /** False at the run's end. */
    boolean next() {
      if (in.position() == packed.length) {
        return false;
      }
      first = (int) in.next();
      if (first == firsts.size()) {
        firsts.add(codec.decode(packed, in.position()));
        latest.add(new long[Recurrence.NUMBERS]);
        in.skipTo(codec.end());
      }
      long[] sums = numbers();
      for (int cell = 0; cell < sums.length; cell++) {
        sums[cell] += in.next();
      }
      return true;
    }

    Event first() {
      return firsts.get(first);
    }

    long[] numbers() {
      return latest.get(first);
    }

    Event event() {
      return Recurrence.of(first(), numbers());
    }
  }

  /** The events of some runs, in the runs' order. */
  static Producer<Event> events(Producer<EventRun> runs) {
    return events -> {
      RowCodec<Event> codec = new RowCodec<>(Tables.EVENTS);
      runs.produce(
          run -> {
            for (Reader reader = new Reader(codec, run); reader.next(); ) {
              events.accept(reader.event());
            }
          });
    };
  }
}
