package dev.playhead.workspace.traces;

import dev.playhead.replay.requests.Shard;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.TraceIndex;
import dev.playhead.trace.Digests;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Where one compilation keeps its files, and how they are read. The id is in all their names. */
record TraceFolder(Location location, String id, boolean hasPlays, Trace.Options options)
    implements Serializable {
  /** What this executor has read. A task that writes a slice needs it, and so does a replay. */
  private static final ExecutorCache<TraceIndex> INDEXES =
      new ExecutorCache<>(TraceIndex::memoryBytes, Runtime.getRuntime().maxMemory() / 6);

  /** The folder of a cache's {@link Shard}s. */
  Location shards(String cache) {
    return location.child(id + "-" + Long.toHexString(Digests.of(cache)));
  }

  /** A task that runs again must not disturb those that are reading what it wrote before. */
  void save(String cache, Shard shard) throws IOException {
    Location file = shards(cache).child(Integer.toString(shard.number()));
    if (!file.exists()) {
      file.write(out -> ObjectFiles.write(out, shard));
    }
  }

  TraceIndex index(String cache) throws IOException {
    return INDEXES.get(
        shards(cache).name(),
        () -> {
          List<Shard> shards = new ArrayList<>();
          for (Location file : shards(cache).list()) {
            if (!file.name().startsWith(".")) {
              shards.add(ObjectFiles.read(file, Shard.class));
            }
          }
          if (shards.isEmpty()) {
            throw new FileNotFoundException(
                shards(cache) + " is missing. All executors must share the workspace");
          }
          return new TraceIndex(shards, options.blockSeconds());
        });
  }
}
