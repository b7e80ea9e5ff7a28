package dev.playhead.workspace.events;

import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * Divides events among tasks: by video, and those of a large video by client.
 *
 * @param shards into how many each large video is cut
 */
record VideoShards(Map<String, Integer> shards, int partitions) implements Serializable {
  private static final int MOST_SHARDS = 1024;
  private static final long LEAST_TASK_EVENTS = 250_000;

  /** Some clients of a video, or all. */
  record Shard(String video, int number) implements Serializable {}

  static VideoShards of(EventCounts counts, long videoEvents) {
    Map<String, Integer> shards = new HashMap<>();
    counts
        .large()
        .forEach(
            (video, events) -> {
              if (events > videoEvents) {
                shards.put(video, (int) Math.min(MOST_SHARDS, 1 + 2 * events / videoEvents));
              }
            });
    // Each task leaves files of its own, so a small append gets few.
    int partitions =
        (int)
            Math.min(Shuffle.partitions(counts.events()), 1 + counts.events() / LEAST_TASK_EVENTS);
    return new VideoShards(
        shards, Math.max(partitions, shards.values().stream().max(Integer::compare).orElse(1)));
  }

  boolean isLarge(String video) {
    return shards.containsKey(video);
  }

  Shard of(Event event) {
    Integer count = shards.get(event.video());
    return new Shard(event.video(), count == null ? 0 : StateFiles.range(client(event), count));
  }

  /** Sorts by the video's digest, client and time. A task gets one range of the digests. */
  long[] key(Event event) {
    long video = Digests.of(event.video());
    long client = client(event);
    int shard = StateFiles.range(client, shards.getOrDefault(event.video(), 1));
    int partition = (StateFiles.range(video, partitions) + shard) % partitions;
    return new long[] {
      (video >>> 2) / partitions * partitions + partition,
      client >>> 1,
      event.timeMicros(),
      event.place(),
      event.origin()
    };
  }

  /** Requests without viewers have no sessions to keep together, so they go by their object. */
  private static long client(Event event) {
    String client = event.client();
    return client.isEmpty()
        ? Digests.mix(Digests.mix(event.place()) & (MOST_SHARDS - 1))
        : Digests.of(client);
  }
}
