package dev.playhead.workspace.traces;

import dev.playhead.flat.MappedScratch;
import dev.playhead.replay.requests.RenditionDrop;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.TraceIndex;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.TaskLimits;
import dev.playhead.workspace.Location;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a task needs to replay one cache's compiled trace. */
public final class TraceFiles implements Serializable {
  private static final long serialVersionUID = 1;

  /** An open trace is taken to weigh at least this share, which bounds the mappings too. */
  private static final int MOST_OPEN = 64;

  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory() / 6;

  /** Copies of remote slices, and next uses, may fill half of the temporary folder. */
  private static final long DISK_BYTES =
      Math.max(1, new File(System.getProperty("java.io.tmpdir")).getUsableSpace() / 2);

  private static final ExecutorCache<Open> OPEN = new ExecutorCache<>(Open::weight, HEAP_BYTES);

  public final CacheTrace cache;
  private final TraceFolder folder;
  private final @Nullable Without without;

  /**
   * One cache's trace.
   *
   * @param slices in order of time
   * @param requests as results count them
   * @param blockRequests how many blocks are looked up
   * @param blocks the distinct ones
   * @param hasRanges whether any file is read in byte ranges
   */
  public record CacheTrace(
      String name,
      List<SliceFile> slices,
      long requests,
      long blockRequests,
      long blocks,
      boolean hasRanges)
      implements Serializable {}

  /** A rendition that is dropped when the trace is opened. The name tells it from others. */
  public record Without(String name, BroadcastValue<RenditionDrop> drop) implements Serializable {}

  record SliceFile(String name, int bytes) implements Serializable {}

  /** Its weight is the larger of its shares of the heap and of the disk, in bytes of the heap. */
  private record Open(Trace trace, long weight) {}

  TraceFiles(TraceFolder folder, CacheTrace cache, @Nullable Without without) {
    this.without = without;
    this.folder = folder;
    this.cache = cache;
  }

  /** The same for all that replay this trace. */
  public String id() {
    return folder.shards(cache.name()).name() + (without == null ? "" : " " + without.name());
  }

  /** Mapped outside the heap, and shared by the executor's tasks. Remote files are fetched once. */
  public Trace trace() throws IOException {
    return OPEN.get(id(), this::open).trace();
  }

  private Open open() throws IOException {
    TraceIndex index = folder.index(cache.name());
    List<Trace.Slice> slices = new ArrayList<>();
    for (SliceFile slice : cache.slices()) {
      Location file = folder.location().child(slice.name());
      slices.add(
          new Trace.Slice(
              file.toString(),
              file.isLocal() ? map(file, slice.bytes()) : fetch(file, slice.bytes())));
    }
    double disk =
        2.0 * Integer.BYTES * cache.blockRequests()
            + cache.slices().stream().mapToLong(SliceFile::bytes).sum();
    Trace trace = Trace.ofLog(index, slices, folder.hasPlays(), folder.options());
    return new Open(
        without == null ? trace : without.drop().value().applyTo(trace),
        Math.max(
            index.memoryBytes(),
            (long) (HEAP_BYTES * Math.max(disk / DISK_BYTES, 1.0 / TaskLimits.of(MOST_OPEN, 1)))));
  }

  private static ByteBuffer map(Location file, int bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(Path.of(file.uri().getPath()))) {
      if (channel.size() != bytes) {
        throw new EOFException(file + " was cut short");
      }
      return channel.map(FileChannel.MapMode.READ_ONLY, 0, bytes);
    }
  }

  private static ByteBuffer fetch(Location file, int bytes) throws IOException {
    ByteBuffer copy = MappedScratch.allocate(bytes);
    try (ReadableByteChannel in = Channels.newChannel(file.file().open())) {
      while (copy.hasRemaining()) {
        if (in.read(copy) < 0) {
          throw new EOFException(file + " was cut short");
        }
      }
    }
    return copy.flip();
  }
}
