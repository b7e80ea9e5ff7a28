package dev.playhead.log;

import dev.playhead.trace.Action;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Skip;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The logs of Lancaster University's VOD service: a header with the videos' lengths, then actions.
 */
final class ActionsFormat implements LogFormat {
  private static final String START = "# Start of actions";
  private static final Map<String, Action> ACTIONS =
      Map.of("seek", Action.SEEK, "pause", Action.PAUSE, "stop", Action.STOP);

  @Override
  public String name() {
    return "actions";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return file.sample().stream()
        .anyMatch(line -> line.startsWith("# Number of clients") || line.startsWith(START));
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions)
      throws IOException {
    Map<String, Double> lengths = new HashMap<>();
    long headerLines = readHeader(file, lengths);
    assumptions.accept("times are relative, and count from 1970-01-01");
    LineParser parser =
        new LineParser() {
          @Override
          public LineOutcome parse(String line) {
            return line.startsWith("#") ? Skip.HEADER : action(line.split("\t", 6), lengths);
          }

          @Override
          public void feed(long number, String line, LineSink sink) {
            LineParser.super.feed(number, number <= headerLines ? "#" : line, sink);
          }
        };
    return new TextReader(file, parser, assumptions);
  }

  private static long readHeader(LogFile file, Map<String, Double> lengths) throws IOException {
    try (Lines lines = file.lines(0, 1)) {
      while (lines.next() && !lines.isTooLong()) {
        String[] cells = lines.text().strip().split("\t", -1);
        if (cells[0].startsWith(START) || cells.length > 2) {
          return lines.number() - (cells.length > 2 ? 1 : 0);
        }
        if (cells.length == 2 && cells[1].matches("\\d{1,9}(\\.\\d+)?")) {
          lengths.put(cells[0], Double.parseDouble(cells[1]));
        }
      }
    }
    return 0;
  }

  private static LineOutcome action(String[] cells, Map<String, Double> lengths) {
    if (cells.length < 4) {
      throw new BadLine(
          "the line has "
              + cells.length
              + " of the 4 tab-separated fields time, viewer, video and action");
    }
    Action action = ACTIONS.get(cells[3].strip().toLowerCase(Locale.ROOT));
    if (action == null) {
      throw BadLine.of("action", cells[3], "is none of seek, pause and stop");
    }
    String video = cells[2].strip();
    EventBuilder draft =
        new EventBuilder(Micros.of(required("time", cells[0])), cells[1].strip(), video, action)
            .length(lengths.getOrDefault(video, Double.NaN));
    // A seek also starts and resumes playback.
    return action == Action.SEEK
        ? draft.position(required("position", cells.length > 4 ? cells[4] : "")).playing(true)
        : draft;
  }

  private static double required(String field, String text) {
    double value = Numbers.POINT.number(field, text);
    if (Double.isNaN(value)) {
      throw new BadLine("the " + field + " is missing");
    }
    return value;
  }
}
