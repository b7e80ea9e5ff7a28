package dev.playhead.flat;

import dev.playhead.trace.Cancellation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Memory outside the heap: a mapped temporary file that has no name. The system frees it when the
 * buffer is collected, or the process ends.
 */
public final class MappedScratch {
  private MappedScratch() {}

  public static ByteBuffer allocate(int bytes) {
    try {
      Path file = Files.createTempFile("playhead-", ".trace");
      try (FileChannel channel =
          FileChannel.open(
              file,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE)) {
        // A full disk is an exception here. Under a mapping it would be a fault of the JVM.
        ByteBuffer zeros = ByteBuffer.allocate(1 << 20);
        for (int left = bytes; left > 0; ) {
          left -= channel.write(zeros.clear().limit(Math.min(left, zeros.capacity())));
        }
        return channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
      }
    } catch (IOException e) {
      Cancellation.check();
      throw new UncheckedIOException(
          new IOException(
              "Cannot keep a large trace in "
                  + System.getProperty("java.io.tmpdir")
                  + ". Make room there, or choose another folder with -Djava.io.tmpdir: "
                  + e.getMessage(),
              e));
    }
  }
}
