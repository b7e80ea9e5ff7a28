package dev.playhead.log;

import dev.playhead.trace.BadLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The reading loop of every format that has a record on each line. */
record TextReader(LogFile file, LineParser parser, AssumptionSink assumptions)
    implements LogReader {
  TextReader {
    parser = file.envelopes().isEmpty() ? parser : new EnvelopeLines(parser, file);
  }

  @Override
  public void read(FilePart part, LineSink sink) throws IOException {
    part.directives().forEach(parser::directive);
    try (Records lines = file.records(part.offset(), part.firstLine())) {
      while (lines.number() < part.lastLine() && lines.next()) {
        LineSink.Demand demand = sink.begin(lines.number(), lines.checksum());
        if (demand == LineSink.Demand.STOP) {
          break;
        }
        if (parser.mayDirect(lines)) {
          parser.directive(lines.text());
        }
        if (demand == LineSink.Demand.PARSE) {
          parse(lines, sink);
        }
      }
      parser.finish(sink);
      if (lines.legacyLines() > 0) {
        assumptions.accept("lines that are not UTF-8 are Windows-1252 (--encoding)");
      }
      String damage = lines.damage();
      if (damage != null) {
        sink.damaged(damage);
      }
    }
  }

  /** Scans the file once, so that each part knows its line numbers and starts at a record. */
  @Override
  public List<FilePart> split(long bytes) throws IOException {
    if (!file.isSeekable()
        || (parser instanceof EnvelopeLines
            && file.sample().stream().anyMatch(line -> line.startsWith("#Fields:")))) {
      return List.of(FilePart.WHOLE);
    }
    List<FilePart> parts = new ArrayList<>();
    Map<String, String> directives = new LinkedHashMap<>();
    FilePart open = FilePart.WHOLE;
    long quiet = 0;
    try (Lines lines = file.lines(0, 1)) {
      while (lines.next()) {
        if (lines.startsWith('#')
            && lines.text().matches("#[\\w-]{1,20}:.*")
            && directives.size() < 100) {
          directives.put(lines.text().split(":", 2)[0], lines.text());
        }
        if (lines.offset() - open.offset() >= bytes) {
          quiet =
              parser.recordLines() > 1
                      && lines.text().chars().filter(c -> c == '"').count() % 2 == 1
                  ? 0
                  : quiet + 1;
          if (quiet >= parser.recordLines()) {
            parts.add(
                new FilePart(open.offset(), open.firstLine(), lines.number(), open.directives()));
            open =
                new FilePart(
                    lines.offset(),
                    lines.number() + 1,
                    Long.MAX_VALUE,
                    List.copyOf(directives.values()));
            quiet = 0;
          }
        }
      }
    }
    parts.add(open);
    return parts;
  }

  private void parse(Records lines, LineSink sink) {
    if (lines.isTooLong()) {
      sink.accept(lines.number(), new BadLine("the line is longer than 1 MiB"));
    } else if (lines.isCut()) {
      sink.accept(lines.number(), new BadLine("the line is cut short: " + lines.damage()));
    } else {
      parser.feed(lines.number(), lines.text(), sink);
    }
  }
}
