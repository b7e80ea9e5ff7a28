package dev.playhead.log;

import java.io.IOException;
import java.util.List;

/** Reads one file, whole or in parts. */
@FunctionalInterface
public interface LogReader {
  void read(FilePart part, LineSink sink) throws IOException;

  /** Cuts the file into parts of about that many bytes, which can be read apart. */
  default List<FilePart> split(long bytes) throws IOException {
    return List.of(FilePart.WHOLE);
  }
}
