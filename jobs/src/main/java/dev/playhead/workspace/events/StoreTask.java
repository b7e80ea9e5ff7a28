package dev.playhead.workspace.events;

import dev.playhead.session.Sessionizer;
import dev.playhead.session.VideoLayout;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Groups;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import org.apache.commons.io.IOUtils;
import org.roaringbitmap.RoaringBitmap;

/**
 * Writes the sorted events of some shards with their plays and requests. Visits go to groups of
 * files by how long before the log's end they were over, since an append mostly reaches the latest.
 */
final class StoreTask implements Closeable {
  private static final long HOUR_MICROS = 3600 * Micros.PER_SECOND;

  /** The ages at which one group ends and the next begins. */
  private static final long[] AGES = {2 * HOUR_MICROS, 26 * HOUR_MICROS, 7 * 24 * HOUR_MICROS};

  private final StorePlan plan;
  private final ShardNumbers shardNumbers;
  private final Map<Integer, GroupWriter> groups = new TreeMap<>();
  private final VideoSummaries whole;
  private final StateFiles.Writer partial;
  private long duplicates;
  private long otherCopies;

  /**
   * @param whole the videos of which the task had all events
   * @param partial what it has added to the states of the others
   */
  record Result(
      List<FileGroup> groups,
      VideoSummaries.Result whole,
      List<Location> partial,
      long duplicates,
      long otherCopies)
      implements Serializable {}

  private StoreTask(StorePlan plan, ShardNumbers shardNumbers) {
    this.plan = plan;
    this.shardNumbers = shardNumbers;
    whole = new VideoSummaries(plan.rules(), plan.staging(), plan.index());
    partial = new StateFiles.Writer(plan.staging().child("states"));
  }

  static Result run(Iterator<Event> events, StorePlan plan, ShardNumbers numbers)
      throws IOException {
    try (StoreTask task = new StoreTask(plan, numbers);
        RowBuffer<Event> buffer = new RowBuffer<>(Tables.EVENTS)) {
      Groups.walk(
          events,
          plan.shards()::of,
          first -> Groups.of(buffer, () -> task.store(plan.shards().of(first), buffer)));
      List<FileGroup> groups = new ArrayList<>();
      for (GroupWriter group : task.groups.values()) {
        groups.add(group.finish());
      }
      return new Result(
          groups, task.whole.finish(), task.partial.finish(), task.duplicates, task.otherCopies);
    }
  }

  @Override
  public void close() throws IOException {
    try (whole) {
      IOUtils.close(groups.values().toArray(Closeable[]::new));
    }
  }

  /** Empties the buffer. */
  private void store(VideoShards.Shard shard, RowBuffer<Event> events) throws IOException {
    VideoState added = VideoState.empty(plan.catalogue().value().lookUp(shard.video()));
    Optional<VideoState> known = plan.state(shard.video());
    if (known.isEmpty()) {
      events.replay(added.profile());
    }
    VideoState state = known.orElse(added);
    VideoLayout layout = state.layout(plan.rules());
    Map<Integer, Part> parts = new TreeMap<>();
    try (ShardRows rows = new ShardRows(shard)) {
      Sessionizer sessionizer = new Sessionizer(layout, plan.rules(), rows);
      events.replay(sessionizer);
      sessionizer.finish();
      events.close();
      int[] numbers =
          plan.shards().isLarge(shard.video())
              ? shardNumbers.of(shard, rows.starts.size())
              : number(rows.starts, state.freeNumbers());
      rows.write(
          numbers,
          untilMicros -> {
            Part part =
                parts.computeIfAbsent(
                    age(untilMicros),
                    age ->
                        new Part(
                            groups.computeIfAbsent(age, unused -> new GroupWriter(plan.staging())),
                            layout));
            part.untilMicros = Math.max(part.untilMicros, untilMicros);
            return part;
          });
      if (Event.videoOf(shard.video()).isEmpty()) {
        otherCopies += rows.duplicates;
      } else {
        duplicates += rows.duplicates;
      }
    }
    for (Part part : parts.values()) {
      part.sessions.runOptimize();
      part.group.count(shard.video(), part.demand.events);
      added
          .shares()
          .add(new VideoState.Share(part.group.id, part.untilMicros, part.demand, part.sessions));
    }
    if (known.isEmpty()) {
      whole.add(added, layout);
    } else {
      partial.add(added);
    }
  }

  private int age(long untilMicros) {
    int age = 0;
    while (age < AGES.length && plan.lastMicros() - untilMicros > AGES[age]) {
      age++;
    }
    return age;
  }

  private static int[] number(List<SessionStart> starts, PrimitiveIterator.OfInt free) {
    int[] numbers = new int[starts.size()];
    starts.stream()
        .sorted(SessionStart.ORDER)
        .forEachOrdered(start -> numbers[start.ordinal()] = free.nextInt());
    return numbers;
  }

  /** A shard's visits in one group. */
  private final class Part implements ShardRows.Target {
    final GroupWriter group;
    final VideoDemand demand = new VideoDemand();
    final RoaringBitmap sessions = new RoaringBitmap();
    long untilMicros;
    private final VideoLayout layout;

    Part(GroupWriter group, VideoLayout layout) {
      this.group = group;
      this.layout = layout;
    }

    @Override
    public void session(int number) {
      sessions.add(number);
    }

    @Override
    public void event(Event event) {
      group.add(event);
      demand.events++;
      demand.keyless += event.status() != null && event.urlKey() == null ? 1 : 0;
      demand.robots += event.robot() == null ? 0 : 1;
    }

    @Override
    public void play(Play play) {
      group.plays.accept(play);
      demand.add(play, layout, plan.rules());
    }

    @Override
    public void request(Request request) {
      group.requests.accept(request);
      demand.add(request);
    }
  }
}
