package dev.playhead.log;

import java.io.IOException;
import java.util.Optional;

/** Reads one file, whole or in parts. */
@FunctionalInterface
public interface LogReader {
  void read(FilePart part, LineSink sink) throws IOException;

  /**
   * Counts the lines between the first records that start after two offsets, so that tasks can
   * number a file's lines side by side. Empty if the file can only be read whole.
   */
  default Optional<FilePart.Stretch> count(long from, long to) throws IOException {
    return Optional.empty();
  }
}
