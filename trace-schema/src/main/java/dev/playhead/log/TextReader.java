package dev.playhead.log;

import dev.playhead.trace.BadLine;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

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
        if (lines.isUnfinished()) {
          sink.unfinished();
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

  @Override
  public Optional<FilePart.Stretch> count(long from, long to) throws IOException {
    if (!file.isSeekable()
        || (parser instanceof EnvelopeLines
            && file.sample().stream().anyMatch(line -> line.startsWith("#Fields:")))) {
      return Optional.empty();
    }
    long start = recordAfter(from);
    long end = recordAfter(to);
    Map<String, String> directives = new LinkedHashMap<>();
    if (start >= end) {
      return Optional.of(new FilePart.Stretch(start, 0, directives));
    }
    try (Lines lines = file.lines(start, 1)) {
      while (lines.offset() < end && lines.next()) {
        if (lines.startsWith('#')
            && lines.text().matches("#[\\w-]{1,20}:.*")
            && directives.size() < 100) {
          directives.put(lines.text().split(":", 2)[0], lines.text());
        }
      }
      return Optional.of(new FilePart.Stretch(start, lines.number(), directives));
    }
  }

  /**
   * Where a record surely starts: after the line that the offset lies in, and enough that leave no
   * quote open.
   */
  private long recordAfter(long offset) throws IOException {
    if (offset == 0 || offset == Long.MAX_VALUE) {
      return offset;
    }
    try (Lines lines = file.lines(offset, 1)) {
      for (long quiet = 0; quiet < parser.recordLines() && lines.next(); ) {
        boolean opens =
            parser.recordLines() > 1
                && (lines.number() == 1
                    || lines.text().chars().filter(c -> c == '"').count() % 2 == 1);
        quiet = opens ? 0 : quiet + 1;
      }
      // A line that is still being written belongs to what comes before it.
      return lines.isUnfinished() ? Long.MAX_VALUE : lines.offset();
    }
  }

  private void parse(Records lines, LineSink sink) {
    if (lines.isTooLong()) {
      sink.accept(lines.number(), new BadLine("the line is longer than 1 MiB"));
    } else if (lines.isCut()) {
      sink.accept(lines.number(), new BadLine("the line is cut short: " + lines.damage()));
    } else {
      parser.feed(lines, sink);
    }
  }
}
