package dev.playhead.log;

import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A reader whose lines outside the selection count as filtered out. */
record FilteredReader(LogReader reader, LineFilter filter) implements LogReader {
  @Override
  public void read(FilePart part, LineSink sink) throws IOException {
    reader.read(
        part, sink.mapping((line, outcome) -> filter.apply(placed(outcome, sink.statedServer()))));
  }

  private static LineOutcome placed(LineOutcome outcome, @Nullable String server) {
    return server != null && outcome instanceof EventBuilder event ? event.server(server) : outcome;
  }

  @Override
  public Optional<FilePart.Stretch> count(long from, long to) throws IOException {
    return reader.count(from, to);
  }
}
