package dev.playhead.workspace.events;

import dev.playhead.session.SessionListener;
import dev.playhead.session.Sessionizer;
import dev.playhead.session.VideoLayout;
import dev.playhead.tasks.Groups;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Location;
import it.unimi.dsi.fastutil.longs.LongArrayList;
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
  private final List<VideoState> states = new ArrayList<>();
  private long duplicates;

  /** {@code states} holds what the task has added to those of its videos. */
  record Result(List<FileGroup> groups, Location states, long duplicates) implements Serializable {}

  private StoreTask(StorePlan plan, ShardNumbers shardNumbers) {
    this.plan = plan;
    this.shardNumbers = shardNumbers;
  }

  static Result run(Iterator<Event> events, StorePlan plan, ShardNumbers numbers)
      throws IOException {
    try (StoreTask task = new StoreTask(plan, numbers);
        EventBuffer buffer = new EventBuffer()) {
      Groups.walk(
          events,
          plan.shards()::of,
          first ->
              Groups.of(
                  buffer::add,
                  () -> {
                    task.store(plan.shards().of(first), buffer);
                    buffer.clear();
                  }));
      List<FileGroup> groups = new ArrayList<>();
      for (GroupWriter group : task.groups.values()) {
        groups.add(group.finish());
      }
      return new Result(
          groups, StateFiles.write(plan.staging().child("states"), task.states), task.duplicates);
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(groups.values().toArray(Closeable[]::new));
  }

  /** A row needs its session's number and its visit's end, so a first pass finds those. */
  private void store(VideoShards.Shard shard, EventBuffer events) throws IOException {
    VideoState added = VideoState.empty(plan.catalogue().value().lookUp(shard.video()));
    Optional<VideoState> known = plan.state(shard.video());
    if (known.isEmpty()) {
      events.replay(added.profile());
    }
    VideoState state = known.orElse(added);
    VideoLayout layout = state.layout(plan.rules());
    List<SessionStart> starts = new ArrayList<>();
    LongArrayList ends = new LongArrayList();
    sessionize(events, layout, new VisitSurvey(shard, starts::add, ends::add));
    int[] numbers =
        plan.shards().isLarge(shard.video())
            ? shardNumbers.of(shard, starts.size())
            : number(starts, state.freeNumbers());
    Rows rows = new Rows(layout, numbers, ends);
    sessionize(events, layout, rows);
    for (Part part : rows.parts.values()) {
      part.sessions.runOptimize();
      part.group.count(shard.video(), part.demand.events);
      added
          .shares()
          .add(new VideoState.Share(part.group.id, part.untilMicros, part.demand, part.sessions));
    }
    states.add(added);
  }

  private void sessionize(EventBuffer events, VideoLayout layout, SessionListener listener)
      throws IOException {
    Sessionizer sessionizer = new Sessionizer(layout, plan.rules(), listener);
    events.replay(sessionizer);
    sessionizer.finish();
  }

  private static int[] number(List<SessionStart> starts, PrimitiveIterator.OfInt free) {
    int[] numbers = new int[starts.size()];
    starts.stream()
        .sorted(SessionStart.ORDER)
        .forEachOrdered(start -> numbers[start.ordinal()] = free.nextInt());
    return numbers;
  }

  /** A shard's visits in one group. */
  private static final class Part {
    final GroupWriter group;
    final VideoDemand demand = new VideoDemand();
    final RoaringBitmap sessions = new RoaringBitmap();
    long untilMicros;

    Part(GroupWriter group) {
      this.group = group;
    }
  }

  /** The second pass over a shard. */
  private final class Rows implements SessionListener {
    final Map<Integer, Part> parts = new TreeMap<>();
    private final VideoLayout layout;
    private final int[] numbers;
    private final LongArrayList ends;
    private int sessions;
    private int visits;
    private Part part;

    Rows(VideoLayout layout, int[] numbers, LongArrayList ends) {
      this.layout = layout;
      this.numbers = numbers;
      this.ends = ends;
      part = partOf(ends.getLong(0));
    }

    @Override
    public int open(Event cause) {
      part.sessions.add(numbers[sessions]);
      return numbers[sessions++];
    }

    @Override
    public void event(Event event) {
      part.group.events.accept(event);
      part.demand.events++;
      part.demand.robots += event.robot() == null ? 0 : 1;
    }

    @Override
    public void duplicate() {
      duplicates++;
    }

    @Override
    public void play(Play play) {
      part.group.plays.accept(play);
      part.demand.add(play, layout, plan.rules());
    }

    @Override
    public void request(Request request) {
      part.group.requests.accept(request);
      part.demand.add(request);
    }

    @Override
    public void endVisit(long untilMicros) {
      part.untilMicros = Math.max(part.untilMicros, untilMicros);
      if (++visits < ends.size()) {
        part = partOf(ends.getLong(visits));
      }
    }

    private Part partOf(long untilMicros) {
      int age = 0;
      while (age < AGES.length && plan.lastMicros() - untilMicros > AGES[age]) {
        age++;
      }
      return parts.computeIfAbsent(
          age,
          own -> new Part(groups.computeIfAbsent(own, unused -> new GroupWriter(plan.staging()))));
    }
  }
}
