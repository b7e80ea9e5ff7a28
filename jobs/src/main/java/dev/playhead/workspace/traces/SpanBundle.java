package dev.playhead.workspace.traces;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.playhead.flat.PackedRows;
import dev.playhead.replay.requests.SpanColumns;
import dev.playhead.replay.requests.Track;
import dev.playhead.tasks.Bundles;
import dev.playhead.trace.Digests;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sorted rows of {@link SpanColumns}, as they travel through the two shuffles that compile a trace.
 * An open bundle stands at one of its rows.
 */
final class SpanBundle implements Bundles.Bundle<SpanBundle> {
  static final int MOST_ROWS = 1 << 11;
  private static final Track.Role[] ROLES = Track.Role.values();

  final Address address;
  final long[] row = new long[SpanColumns.count(true)];
  private final Track[] tracks;
  private final PackedRows rows;
  private final int[] varying;
  private int next;

  /**
   * Where a bundle comes from and goes to.
   *
   * @param part of the cache, which gets it: a shard in the first shuffle, and a slice in the
   *     second
   */
  record Address(String cache, int shard, int part) {
    /** Equal for the bundles that one compiler or writer merges. */
    long group() {
      return (Digests.of(cache) >> 1) + part;
    }
  }

  final long group;

  /** {@code known} makes equal tracks of a task's bundles the same, and so quick to compare. */
  private SpanBundle(Tuple2<long[], byte[]> bundle, Map<Track, Track> known) {
    group = bundle._1()[0];
    Input in = new Input(bundle._2());
    address = new Address(in.readString(), in.readInt(), in.readInt());
    tracks = new Track[in.readInt()];
    for (int i = 0; i < tracks.length; i++) {
      Track track =
          new Track(
              in.readString(),
              in.readString(),
              in.readInt(),
              ROLES[in.readByte()],
              in.readDouble(),
              in.readBoolean());
      tracks[i] = known.computeIfAbsent(track, Function.identity());
    }
    rows = new PackedRows(bundle._2(), in.position());
    IntArrayList columns = new IntArrayList();
    for (int column = 0; column < rows.columns(); column++) {
      row[column] = rows.get(0, column);
      if (rows.varies(column)) {
        columns.add(column);
      }
    }
    varying = columns.toIntArray();
  }

  static Function<Tuple2<long[], byte[]>, Bundles.Bundle<SpanBundle>> opener() {
    Map<Track, Track> known = new HashMap<>();
    return bundle -> new SpanBundle(bundle, known);
  }

  /** The rows, of which there is at least one, under the key of the first. */
  @SuppressWarnings("EnumOrdinal") // Never stored.
  static Tuple2<long[], byte[]> pack(Address address, List<Track> tracks, PackedRows.Builder rows) {
    long[] key = new long[1 + SpanColumns.ORDER_COLUMNS];
    Arrays.setAll(key, at -> at == 0 ? address.group() : rows.get(0, at - 1));
    Output out = new Output(1 << 10, -1);
    out.writeString(address.cache());
    out.writeInt(address.shard());
    out.writeInt(address.part());
    out.writeInt(tracks.size());
    for (Track track : tracks) {
      out.writeString(track.video());
      out.writeString(track.rendition());
      out.writeInt(track.version());
      out.writeByte(track.role().ordinal());
      out.writeDouble(track.blockSeconds());
      out.writeBoolean(track.ordered());
    }
    byte[] packed = rows.pack();
    byte[] bytes = Arrays.copyOf(out.toBytes(), out.position() + packed.length);
    System.arraycopy(packed, 0, bytes, out.position(), packed.length);
    return new Tuple2<>(key, bytes);
  }

  @Override
  public @Nullable SpanBundle next(long[] key) {
    if (next == rows.size()) {
      return null;
    }
    for (int column : varying) {
      row[column] = rows.get(next, column);
    }
    next++;
    for (int column = 0; column < SpanColumns.ORDER_COLUMNS; column++) {
      key[1 + column] = row[column];
    }
    return this;
  }

  /** Of the present row. Only the first shuffle's bundles name their tracks. */
  Track track() {
    return tracks[(int) row[SpanColumns.TRACK]];
  }
}
