package dev.playhead.replay.requests;

import dev.playhead.flat.PackedRows;
import dev.playhead.trace.Cancellation;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.io.StreamCorruptedException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.CRC32C;

/**
 * The unit in which a compiled trace is stored: a batch of logged requests, or as many spans of a
 * trace with plays. A slice is a series of pages, each after its length and its checksum.
 *
 * @param rows one for each block of a logged request, or for each span
 * @param openings the places of the logged requests that open a session
 * @param endings a place, and a stream that ends before it
 */
record Page(PackedRows rows, PackedRows openings, PackedRows endings) {
  // The columns of the rows. Those after the flags are for a trace with plays.
  static final int TIME = 0;
  static final int BLOCK = 1;
  static final int STREAM = 2;
  static final int SESSION = 3;
  static final int PIECE = 4;
  static final int FLAGS = 5;
  static final int BLOCKS = 6;
  static final int LEAD = 7;
  static final int PACE = 8;
  static final int DURATION = 9;
  static final int STOP = 10;

  private static final int HEADER_BYTES = 2 * Integer.BYTES;

  static byte[] write(
      PackedRows.Builder rows, PackedRows.Builder openings, PackedRows.Builder endings) {
    List<byte[]> parts = List.of(rows.pack(), openings.pack(), endings.pack());
    int length = parts.stream().mapToInt(part -> part.length).sum();
    ByteBuffer page = ByteBuffer.allocate(HEADER_BYTES + length).position(HEADER_BYTES);
    parts.forEach(page::put);
    return page.putInt(0, length)
        .putInt(Integer.BYTES, checksum(page.array(), HEADER_BYTES, length))
        .array();
  }

  /** Hands over the slices' pages until the consumer declines. Each is good only until the next. */
  static void readWhile(List<Trace.Slice> slices, Predicate<Page> consumer) {
    byte[] bytes = ByteArrays.EMPTY_ARRAY;
    for (Trace.Slice slice : slices) {
      for (ByteBuffer pages = slice.pages().duplicate(); pages.hasRemaining(); ) {
        Cancellation.check();
        int length = pages.remaining() > HEADER_BYTES ? pages.getInt() : 0;
        if (length <= 0 || length > pages.remaining() - Integer.BYTES) {
          throw damaged(slice);
        }
        int expected = pages.getInt();
        bytes = ByteArrays.grow(bytes, length, 0);
        pages.get(bytes, 0, length);
        if (checksum(bytes, 0, length) != expected) {
          throw damaged(slice);
        }
        PackedRows rows = new PackedRows(bytes, 0);
        PackedRows openings = new PackedRows(bytes, rows.end());
        if (!consumer.test(new Page(rows, openings, new PackedRows(bytes, openings.end())))) {
          return;
        }
      }
    }
  }

  private static int checksum(byte[] bytes, int offset, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, offset, length);
    return (int) checksum.getValue();
  }

  private static UncheckedIOException damaged(Trace.Slice slice) {
    return new UncheckedIOException(
        new StreamCorruptedException(
            slice.name()
                + " is damaged. Delete it, and the next command compiles the trace anew."));
  }
}
