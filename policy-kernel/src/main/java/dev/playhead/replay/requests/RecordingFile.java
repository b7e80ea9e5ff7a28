package dev.playhead.replay.requests;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Predicate;

/**
 * The pages of a {@link Recording} that is too large for the heap, in a temporary file that has no
 * name. The system frees it when this is collected, or the process ends.
 */
final class RecordingFile implements Recording.Pages {
  // An interrupt of one task would close a FileChannel for all.
  private final RandomAccessFile file;
  private final IntArrayList lengths = new IntArrayList();
  private ByteBuffer written = buffer(0);

  RecordingFile() {
    try {
      File temporary = Files.createTempFile("playhead-", ".trace").toFile();
      file = new RandomAccessFile(temporary, "rw");
      if (!temporary.delete()) {
        temporary.deleteOnExit();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void add(Batch batch, IntArrayList numbered) {
    int length =
        Recording.REQUEST_BYTES * batch.size
            + Integer.BYTES * (5 + batch.openings.size() + batch.endings.size() + numbered.size());
    written = written.capacity() < length ? buffer(2 * length) : written.clear();
    written.putInt(batch.size);
    written.asLongBuffer().put(batch.times, 0, batch.size);
    skip(written, Long.BYTES * batch.size);
    put(batch.blocks, batch.size);
    put(batch.streams, batch.size);
    for (IntArrayList list : List.of(batch.openings, batch.endings, numbered)) {
      written.putInt(list.size());
      put(list.elements(), list.size());
    }
    for (int i = 0; batch.hasRanges() && i < batch.size; i++) {
      written.put((byte) (batch.continues(i) ? 1 : 0));
    }
    try {
      file.write(written.array(), written.arrayOffset(), written.position());
    } catch (IOException e) {
      throw failure(e);
    }
    lengths.add(written.position());
  }

  @Override
  public void replayWhile(Predicate<Recording.Page> consumer) {
    Recording.Page page = new Recording.Page(new Batch(), new IntArrayList());
    byte[] bytes = new byte[written.capacity()];
    long start = 0;
    for (int number = 0; number < lengths.size(); start += lengths.getInt(number++)) {
      read(start, bytes, lengths.getInt(number));
      decode(
          ByteBuffer.wrap(bytes, 0, lengths.getInt(number)).order(ByteOrder.nativeOrder()), page);
      if (!consumer.test(page)) {
        return;
      }
    }
  }

  private static void decode(ByteBuffer in, Recording.Page page) {
    Batch batch = page.columns();
    batch.clear();
    batch.size = in.getInt();
    in.asLongBuffer().get(batch.times, 0, batch.size);
    skip(in, Long.BYTES * batch.size);
    get(in, batch.blocks, batch.size);
    get(in, batch.streams, batch.size);
    for (IntArrayList list : List.of(batch.openings, batch.endings, page.numbered())) {
      list.size(in.getInt());
      get(in, list.elements(), list.size());
    }
    for (int i = 0; in.hasRemaining(); i++) {
      if (in.get() != 0) {
        batch.join(i);
      }
    }
  }

  private synchronized void read(long start, byte[] bytes, int length) {
    try {
      file.seek(start);
      file.readFully(bytes, 0, length);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void put(int[] values, int count) {
    written.asIntBuffer().put(values, 0, count);
    skip(written, Integer.BYTES * count);
  }

  private static void get(ByteBuffer in, int[] values, int count) {
    in.asIntBuffer().get(values, 0, count);
    skip(in, Integer.BYTES * count);
  }

  private static void skip(ByteBuffer buffer, int bytes) {
    buffer.position(buffer.position() + bytes);
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.wrap(new byte[bytes]).order(ByteOrder.nativeOrder());
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        new IOException(
            "Cannot keep a large trace in "
                + System.getProperty("java.io.tmpdir")
                + ". Make room there, or choose another folder with -Djava.io.tmpdir: "
                + cause.getMessage(),
            cause));
  }
}
