package dev.playhead.workspace.events;

import static java.util.Objects.requireNonNull;

import dev.playhead.session.VideoLayout;
import dev.playhead.tasks.Groups;
import dev.playhead.trace.Action;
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
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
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
  private final ShardRows rows = new ShardRows(this::part);

  /** Those of the shard at hand, by age. */
  private final Map<Integer, Part> parts = new TreeMap<>();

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

  static Result run(Iterator<VideoShards.Row> events, StorePlan plan, ShardNumbers numbers)
      throws IOException {
    try (StoreTask task = new StoreTask(plan, numbers)) {
      Groups.walk(
          events,
          VideoShards.Row::shard,
          first ->
              Groups.of(
                  row -> task.rows.events.add(row.reader().first(), row.reader().numbers()),
                  () -> task.store(first.shard())));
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
    try (whole;
        rows) {
      IOUtils.close(groups.values().toArray(Closeable[]::new));
    }
  }

  /** Stores the events that have been gathered in {@link #rows}. */
  private void store(VideoShards.Shard shard) throws IOException {
    VideoState added = VideoState.empty(plan.catalogue().value().lookUp(shard.video()));
    Optional<VideoState> known = plan.state(shard.video());
    if (known.isEmpty()) {
      RowBuffer.Sink<Event> profile = added.profile()::like;
      rows.events.replay(row -> profile);
    }
    VideoState state = known.orElse(added);
    VideoLayout layout = state.layout(plan.rules());
    rows.findSessions(shard, layout, plan.rules());
    parts.values().forEach(part -> part.layout = layout);
    rows.write(
        plan.shards().isLarge(shard.video())
            ? shardNumbers.of(shard, rows.starts.size())
            : number(rows.starts, state.freeNumbers()));
    if (Event.videoOf(shard.video()).isEmpty()) {
      otherCopies += rows.duplicates.cardinality();
    } else {
      duplicates += rows.duplicates.cardinality();
    }
    rows.close();
    for (Part part : parts.values()) {
      part.sessions.runOptimize();
      part.group.count(shard.video(), part.demand.events);
      added
          .shares()
          .add(new VideoState.Share(part.group.id, part.untilMicros, part.demand, part.sessions));
    }
    parts.clear();
    if (known.isEmpty()) {
      whole.add(added, layout);
    } else {
      partial.add(added);
    }
  }

  /** That which takes a visit that is over at this time. */
  private Part part(long untilMicros) {
    Part part =
        parts.computeIfAbsent(
            age(untilMicros),
            age ->
                new Part(groups.computeIfAbsent(age, unused -> new GroupWriter(plan.staging()))));
    part.untilMicros = Math.max(part.untilMicros, untilMicros);
    return part;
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
    @Nullable VideoLayout layout;

    Part(GroupWriter group) {
      this.group = group;
    }

    @Override
    public void session(int number) {
      sessions.add(number);
    }

    @Override
    public Consumer<long[]> eventsLike(Event first) {
      Consumer<long[]> table = group.eventsLike(first);
      int keyless = first.status() != null && first.urlKey() == null ? 1 : 0;
      int robots = first.robot() == null ? 0 : 1;
      int viewings = first.action() == Action.VIEW ? 1 : 0;
      double reach =
          (first.positionSeconds() > 0 ? first.positionSeconds() : 0)
              + first.durationSeconds() * (Double.isNaN(first.rate()) ? 1 : first.rate());
      int overlong =
          reach > requireNonNull(layout).facts().lengthSeconds() + plan.rules().seekSeconds()
              ? viewings
              : 0;
      return numbers -> {
        table.accept(numbers);
        demand.events++;
        demand.keyless += keyless;
        demand.robots += robots;
        demand.viewings += viewings;
        demand.overlong += overlong;
      };
    }

    @Override
    public void play(Play play) {
      group.plays.accept(play);
      demand.add(play, requireNonNull(layout), plan.rules());
    }

    @Override
    public Consumer<long[]> requestsLike(Request first) {
      Consumer<long[]> table = group.requestsLike(first);
      Consumer<long[]> counts = demand.like(first);
      return numbers -> {
        table.accept(numbers);
        counts.accept(numbers);
      };
    }
  }
}
