package dev.playhead.workspace.events;

import dev.playhead.media.audit.Corrections;
import dev.playhead.table.RowCodec;
import dev.playhead.table.Tables;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.TaskLimits;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventSink;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Varints;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Sorts events into {@link EventRun}s by unit, client and time, a chunk at a time. */
final class RunSorter implements EventSink {
  private final int chunkEvents = TaskLimits.of(1 << 18, 150);
  private static final int CHUNK_BYTES = 16 << 20;
  private static final int CHUNK_CLIENTS = 40_000;
  private static final int RUN_EVENTS = 1024;

  /**
   * Requests without viewers have no sessions to keep together, so they are dealt out by their
   * places.
   */
  private static final List<String> NO_CLIENTS =
      IntStream.range(0, 64).mapToObj(lot -> "\0" + lot).toList();

  // An event is its numbers, what else it is sorted by, and the event of which it is a recurrence.
  private static final int PLACE = Recurrence.NUMBERS;
  private static final int ORIGIN = PLACE + 1;
  private static final int FIRST = ORIGIN + 1;
  private static final int WIDTH = FIRST + 1;

  private final Consumer<EventRun> runs;
  private final RowCodec<Event> codec = new RowCodec<>(Tables.EVENTS);
  private final List<First> firsts = new ArrayList<>();
  private final Map<String, Map<String, Client>> open = new HashMap<>();
  private final List<Client> clients = new ArrayList<>();
  private final Object2LongOpenHashMap<String> byUnit = new Object2LongOpenHashMap<>();
  private final long[] numbers = new long[Recurrence.NUMBERS];
  private long[] cells = LongArrays.EMPTY_ARRAY;
  private byte[] packed = ByteArrays.EMPTY_ARRAY;
  private int size;
  private long bytes;
  private long lastMicros;

  /** One client's events in one unit, as their places in {@link #cells}. */
  private record Client(String unit, long unitDigest, long digest, IntArrayList events) {}

  /** An event that is packed whole, once in each run that has it or a recurrence of it. */
  private static final class First {
    final byte[] row;

    /** Its place among those of the run being packed, and the cells of its latest event there. */
    int place = -1;

    int latest;

    First(byte[] row) {
      this.row = row;
    }
  }

  RunSorter(Consumer<EventRun> runs) {
    this.runs = runs;
  }

  static Producer<EventRun> runs(Producer<Event> events) {
    return runs -> {
      RunSorter sorter = new RunSorter(runs);
      events.produce(sorter::add);
      sorter.flush();
    };
  }

  /** The runs, with those that the corrections concern sorted anew. */
  static Producer<EventRun> corrected(
      Producer<EventRun> source, BroadcastValue<Corrections> shared) {
    return runs -> {
      Corrections corrections = shared.value();
      RunSorter sorter = new RunSorter(runs);
      source.produce(
          run -> {
            if (corrections.concerns(run.unit())) {
              sorter.add(run, corrections);
            } else {
              runs.accept(run);
            }
          });
      sorter.flush();
    };
  }

  private void add(EventRun run, Corrections corrections) {
    // Audio and picture take turns, so each first event keeps its place until the run's end.
    flushIfFull();
    IdentityHashMap<Event, Consumer<long[]>> recurrences = new IdentityHashMap<>(4);
    for (EventRun.Reader reader = new EventRun.Reader(codec, run); reader.next(); ) {
      Consumer<long[]> known = recurrences.get(reader.first());
      if (known != null) {
        known.accept(reader.numbers());
      } else {
        recurrences.put(reader.first(), take(corrections.apply(reader.event())));
      }
    }
  }

  /** That by which the event's run is sorted and sharded. */
  static String client(Event event) {
    String client = event.client();
    return !client.isEmpty() || event.isOfTrace()
        ? client
        : NO_CLIENTS.get(Math.floorMod(Digests.mix(event.place()), NO_CLIENTS.size()));
  }

  @Override
  public Consumer<long[]> add(Event event) {
    flushIfFull();
    return take(event);
  }

  private void flushIfFull() {
    if (size >= chunkEvents * WIDTH || bytes >= CHUNK_BYTES || clients.size() >= CHUNK_CLIENTS) {
      flush();
    }
  }

  /** What it returns is good until the next flush. */
  private Consumer<long[]> take(Event event) {
    String unit = event.unit();
    String name = client(event);
    Map<String, Client> ofUnit = open.computeIfAbsent(unit, unused -> new HashMap<>(2));
    Client client =
        ofUnit.computeIfAbsent(
            name,
            unused -> {
              clients.add(
                  new Client(unit, Digests.of(unit), Digests.of(name), new IntArrayList(2)));
              return clients.get(clients.size() - 1);
            });
    int first = firsts.size();
    firsts.add(new First(codec.encode(event)));
    bytes += firsts.get(first).row.length;
    Consumer<long[]> recurrences = numbers -> add(event, numbers, client, first);
    Recurrence.numbers(event, numbers);
    recurrences.accept(numbers);
    // These go by their own times or places.
    return event.isOther() || event.client().isEmpty()
        ? numbers -> add(Recurrence.of(event, numbers))
        : recurrences;
  }

  private void add(Event first, long[] numbers, Client client, int place) {
    cells = LongArrays.grow(cells, size + WIDTH);
    System.arraycopy(numbers, 0, cells, size, Recurrence.NUMBERS);
    cells[size + PLACE] = Recurrence.place(first, numbers);
    cells[size + ORIGIN] = Event.origin(first.input(), numbers[Recurrence.LINE]);
    cells[size + FIRST] = place;
    client.events.add(size);
    size += WIDTH;
    lastMicros = Math.max(lastMicros, numbers[Recurrence.TIME]);
  }

  /** Hands over the runs of the events so far. */
  void flush() {
    Cancellation.check();
    clients.sort(
        Comparator.<Client>comparingLong(client -> client.unitDigest >>> 2)
            .thenComparingLong(client -> client.digest >>> 1));
    for (Client client : clients) {
      int[] events = client.events.toIntArray();
      IntArrays.mergeSort(events, this::compare);
      for (int from = 0; from < events.length; from += RUN_EVENTS) {
        runs.accept(pack(client, events, from, Math.min(events.length, from + RUN_EVENTS)));
      }
      byUnit.addTo(client.unit, events.length);
    }
    open.clear();
    clients.clear();
    firsts.clear();
    size = 0;
    bytes = 0;
  }

  /** Of the runs that were handed over. */
  EventCounts counts() {
    return EventCounts.of(byUnit, lastMicros);
  }

  private int compare(int left, int right) {
    int order = Long.compare(cells[left + Recurrence.TIME], cells[right + Recurrence.TIME]);
    order = order != 0 ? order : Long.compare(cells[left + PLACE], cells[right + PLACE]);
    return order != 0 ? order : Long.compare(cells[left + ORIGIN], cells[right + ORIGIN]);
  }

  /** In the form that {@link EventRun.Reader} reads. */
  private EventRun pack(Client client, int[] events, int from, int to) {
    int length = 0;
    int places = 0;
    for (int i = from; i < to; i++) {
      First first = firsts.get((int) cells[events[i] + FIRST]);
      boolean fresh = first.place < 0;
      packed = ByteArrays.grow(packed, length + first.row.length + WIDTH * Varints.LONGEST);
      first.place = fresh ? places++ : first.place;
      length = Varints.write(first.place, packed, length);
      if (fresh) {
        System.arraycopy(first.row, 0, packed, length, first.row.length);
        length += first.row.length;
      }
      for (int cell = 0; cell < Recurrence.NUMBERS; cell++) {
        length =
            Varints.write(
                cells[events[i] + cell] - (fresh ? 0 : cells[first.latest + cell]), packed, length);
      }
      first.latest = events[i];
    }
    for (int i = from; i < to; i++) {
      firsts.get((int) cells[events[i] + FIRST]).place = -1;
    }
    int start = events[from];
    return new EventRun(
        client.unitDigest,
        client.digest,
        cells[start + Recurrence.TIME],
        cells[start + PLACE],
        cells[start + ORIGIN],
        Arrays.copyOf(packed, length));
  }
}
