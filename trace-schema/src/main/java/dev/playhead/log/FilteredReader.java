package dev.playhead.log;

import java.io.IOException;
import java.util.Optional;

/** A reader whose lines outside the selection count as filtered out. */
record FilteredReader(LogReader reader, LineFilter filter) implements LogReader {
  @Override
  public void read(FilePart part, LineSink sink) throws IOException {
    reader.read(part, sink.mapping((line, outcome) -> filter.apply(outcome)));
  }

  @Override
  public Optional<FilePart.Stretch> count(long from, long to) throws IOException {
    return reader.count(from, to);
  }
}
