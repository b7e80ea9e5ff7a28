package dev.playhead.log;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import dev.playhead.trace.BadLine;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Where a delimited file's header stands, and what separates its cells.
 *
 * @param headerLine counted from 1, and 0 for none; the lines above it are a title
 */
record CsvLayout(char delimiter, int headerLine, List<String> names) {
  private static final int MOST_COLUMNS = 4096;
  private static final int LAST_HEADER_LINE = 30;

  /**
   * The first line that names the most known fields, if any names two. Or none, if the mapping
   * numbers the columns.
   */
  static Optional<CsvLayout> find(LogFile file, ReadOptions options) {
    CsvLayout best = null;
    int most = 1;
    for (char delimiter : ",;\t|".toCharArray()) {
      CsvParser parser = parser(delimiter);
      for (int line = 0; line < Math.min(LAST_HEADER_LINE, file.sample().size()); line++) {
        String text = file.sample().get(line);
        List<String> names =
            text.indexOf(delimiter) < 0 || text.length() >= MOST_COLUMNS
                ? List.of()
                : cells(parser, text);
        int fields = names.isEmpty() ? 0 : Columns.fieldsAmong(names, options);
        if (fields > most) {
          most = fields;
          best = new CsvLayout(delimiter, line + 1, names);
        }
      }
    }
    Collection<String> given = new Mapping(options.mapping()).columns().values();
    boolean numbered = given.stream().anyMatch(column -> column.matches("\\d{1,3}"));
    // A row of numbers would pass for a header with such names.
    return numbered ? numbered(file) : Optional.ofNullable(best);
  }

  private static Optional<CsvLayout> numbered(LogFile file) {
    String first =
        file.sample().stream()
            .filter(line -> !line.isBlank() && line.length() < MOST_COLUMNS)
            .findFirst()
            .orElse("");
    return "\t,;| "
        .chars()
        .filter(delimiter -> first.indexOf(delimiter) >= 0)
        .boxed()
        .findFirst()
        .map(delimiter -> (char) delimiter.intValue())
        .map(
            delimiter ->
                new CsvLayout(
                    delimiter,
                    0,
                    IntStream.rangeClosed(1, cells(parser(delimiter), first).size())
                        .mapToObj(Integer::toString)
                        .toList()));
  }

  /** Splits one record into its cells. */
  Function<String, List<String>> splitter() {
    CsvParser parser = parser(delimiter);
    return record -> cells(parser, record);
  }

  /** Whether the text ends inside a quoted cell. */
  boolean isUnfinished(String text) {
    boolean quoted = false;
    boolean quotable = true;
    for (int i = text.indexOf('"') < 0 ? text.length() : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' && (quoted || quotable)) {
        quoted = !quoted;
        quotable = true;
      } else if (!quoted) {
        quotable = c == delimiter || (quotable && c == ' ');
      }
    }
    return quoted;
  }

  private static List<String> cells(CsvParser parser, String record) {
    try {
      String[] cells = parser.parseLine(record);
      return cells == null ? List.of() : Arrays.asList(cells);
    } catch (TextParsingException e) {
      throw new BadLine("the line has more than " + MOST_COLUMNS + " cells");
    }
  }

  private static CsvParser parser(char delimiter) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setMaxCharsPerColumn(-1);
    settings.setMaxColumns(MOST_COLUMNS);
    settings.setNullValue("");
    settings.setEmptyValue("");
    return new CsvParser(settings);
  }
}
