package dev.playhead.workspace.events;

import static java.util.Objects.requireNonNull;

import dev.playhead.session.Sessionizer;
import dev.playhead.session.VideoLayout;
import dev.playhead.table.RowStream;
import dev.playhead.table.Table;
import dev.playhead.tasks.Groups;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.workspace.ScratchFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.function.Function;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The numbers of the sessions of large videos, which no single shard can tell. The shards find
 * their sessions' starts, and one task for each video counts those in order of time.
 */
record ShardNumbers(Map<VideoShards.Shard, ScratchFile<Numbered>> files) implements Serializable {
  private static final Table<Numbered> NUMBERED = new Table<>("numbers", Numbered.class);

  /** A session's place in its shard, and its number. */
  record Numbered(int ordinal, int number) {}

  static ShardNumbers find(
      JavaSparkContext spark, List<Producer<EventRun>> sources, StorePlan plan) {
    VideoShards shards = plan.shards();
    Map<VideoShards.Shard, ScratchFile<Numbered>> files = new HashMap<>();
    if (!shards.shards().isEmpty()) {
      List<Producer<SessionStart>> starts =
          shards.shuffle(spark, shards.ofLarge(sources), events -> starts(events, plan));
      Shuffle.sort(
              spark,
              SessionStart.TABLE,
              starts,
              SessionStart::key,
              shards.shards().size(),
              sorted -> number(sorted, plan))
          .forEach(files::putAll);
    }
    return new ShardNumbers(files);
  }

  /** The numbers of the shard's sessions, by ordinal. */
  int[] of(VideoShards.Shard shard, int sessions) throws IOException {
    int[] numbers = new int[sessions];
    if (sessions > 0) {
      requireNonNull(files.get(shard))
          .produce(session -> numbers[session.ordinal()] = session.number());
    }
    return numbers;
  }

  private static Producer<SessionStart> starts(Iterator<VideoShards.Row> events, StorePlan plan)
      throws IOException {
    ScratchFile<SessionStart> file = ScratchFile.in(plan.staging(), SessionStart.TABLE);
    try (RowStream<SessionStart> out = file.create()) {
      Groups.walk(
          events,
          VideoShards.Row::shard,
          first -> {
            VideoShards.Shard shard = first.shard();
            VideoLayout layout = plan.state(shard.video()).orElseThrow().layout(plan.rules());
            int[] found = {0};
            Sessionizer sessions =
                new Sessionizer(
                    layout,
                    plan.rules(),
                    cause -> {
                      out.accept(SessionStart.of(shard, found[0], cause));
                      return found[0]++;
                    });
            return Groups.of(row -> sessions.accept(row.reader().event()), sessions::finish);
          });
    }
    return file;
  }

  private static Map<VideoShards.Shard, ScratchFile<Numbered>> number(
      Iterator<SessionStart> starts, StorePlan plan) throws IOException {
    Map<VideoShards.Shard, ScratchFile<Numbered>> files = new HashMap<>();
    Groups.walk(
        starts,
        SessionStart::video,
        first -> {
          PrimitiveIterator.OfInt free = plan.state(first.video()).orElseThrow().freeNumbers();
          Map<Integer, RowStream<Numbered>> streams = new HashMap<>();
          Function<Integer, RowStream<Numbered>> open =
              shard -> {
                ScratchFile<Numbered> file = ScratchFile.in(plan.staging(), NUMBERED);
                files.put(new VideoShards.Shard(first.video(), shard), file);
                return Uncheck.get(file::create);
              };
          return Groups.of(
              start ->
                  streams
                      .computeIfAbsent(start.shard(), open)
                      .accept(new Numbered(start.ordinal(), free.nextInt())),
              () -> {
                for (RowStream<Numbered> stream : streams.values()) {
                  stream.close();
                }
              });
        });
    return files;
  }
}
