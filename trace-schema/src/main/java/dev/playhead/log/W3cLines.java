package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits the lines of a W3C extended log by the latest {@code #Fields} directive. */
final class W3cLines implements LineParser {
  private static final Pattern CELL = Pattern.compile("\"([^\"]*)\"|(\\S+)");

  private static final Pattern LOCAL =
      Pattern.compile("(?i)local\\s*\\(\\s*([-+]?\\d{1,4})\\s*\\)");

  private final Function<Row, LineOutcome> rows;
  private Map<String, Integer> places = Map.of();
  private int width;
  private String software = "";

  /** What follows a time to give its zone, where {@code #TimeFormat} states one. */
  private String zone = "";

  /** One line's cells by their field's name, in lower case. */
  final class Row {
    private final String[] cells;

    private Row(String[] cells) {
      this.cells = cells;
    }

    boolean has(String field) {
      return places.containsKey(field);
    }

    /** The first of the fields that has a value. */
    @Nullable String get(String... fields) {
      for (String field : fields) {
        Integer place = places.get(field);
        String cell = place == null ? "" : cells[place];
        // IIS's advanced logging quotes its texts, also between tabs.
        cell =
            cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
                ? cell.substring(1, cell.length() - 1)
                : cell;
        if (!cell.equals("-") && !cell.isEmpty()) {
          return cell;
        }
      }
      return null;
    }

    String dateAndTime() {
      return get("date") + " " + get("time");
    }

    String zone() {
      return zone;
    }

    String software() {
      return software;
    }
  }

  W3cLines(Function<Row, LineOutcome> rows) {
    this.rows = rows;
  }

  static boolean declares(LogFile file, String field) {
    return file.sample().stream()
        .anyMatch(line -> line.startsWith("#Fields:") && line.contains(field));
  }

  /** Windows Media gives the minutes by which local time is behind UTC. */
  private static String zone(String directive) {
    Matcher local = LOCAL.matcher(directive);
    int minutes = local.find() ? Integer.parseInt(local.group(1)) : Integer.MAX_VALUE;
    return minutes >= -14 * 60 && minutes <= 14 * 60
        ? ZoneOffset.ofTotalSeconds(-60 * minutes).getId()
        : directive.contains("UTC") ? "Z" : "";
  }

  @Override
  public boolean hasDirectives() {
    return true;
  }

  @Override
  public void directive(String line) {
    if (line.startsWith("#Software:")) {
      software = line;
    } else if (line.startsWith("#TimeFormat:")) {
      zone = zone(line);
    } else if (line.startsWith("#Fields:")) {
      String[] names =
          line.substring("#Fields:".length()).strip().toLowerCase(Locale.ROOT).split("\\s+", -1);
      width = names.length;
      places = new HashMap<>();
      for (int i = 0; i < names.length; i++) {
        places.put(names[i], i);
      }
    }
  }

  @Override
  public LineOutcome parse(String line) {
    if (line.startsWith("#")) {
      return Skip.HEADER;
    }
    if (width == 0) {
      throw new BadLine("no #Fields line comes before it");
    }
    String[] cells =
        line.indexOf('\t') >= 0
            ? line.split("\t", width + 2)
            : CELL.matcher(line)
                .results()
                .limit(width + 2L)
                .map(cell -> cell.group(cell.group(1) != null ? 1 : 2))
                .toArray(String[]::new);
    if (cells.length != width && !(cells.length == width + 1 && cells[width].isBlank())) {
      throw new BadLine(
          "the line has "
              + (cells.length > width ? "more" : "fewer")
              + " than the "
              + width
              + " fields that #Fields names");
    }
    return rows.apply(new Row(cells));
  }
}
