package dev.playhead.table;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import dev.playhead.trace.Units;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Turns values into the text of a CSV cell, and into JSON. */
public final class ValueText {
  private static final Pattern FORMULA = Pattern.compile("(?:[\\t\\r\\n]|[\\s\\p{Z}]*[-=+@＝＋－＠])");

  private static final ObjectMapper JSON = new ObjectMapper();

  private ValueText() {}

  /** Text that a spreadsheet would run as a formula gets an apostrophe, which marks it as text. */
  public static String guarded(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  public static String text(@Nullable Object value) {
    if (value instanceof Double number) {
      return Units.plain(number);
    }
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    return value == null
        ? ""
        : value instanceof Map || value instanceof List ? json(value) : value.toString();
  }

  public static String json(Object value) {
    return Uncheck.get(() -> JSON.writeValueAsString(value));
  }

  /** Writes rows with RFC 4180's quoting. */
  public static Consumer<List<String>> csv(Writer out) {
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.getFormat().setComment('\0');
    settings.trimValues(false);
    settings.setQuoteEscapingEnabled(true);
    settings.setQuotationTriggers('\r', '"');
    settings.setNormalizeLineEndingsWithinQuotes(false);
    settings.setSkipEmptyLines(false);
    settings.setMaxColumns(100_000);
    CsvWriter writer = new CsvWriter(settings);
    // A lone empty cell is quoted, or its row would be a blank line.
    return row ->
        Uncheck.run(
            () ->
                out.write(
                    (row.equals(List.of("")) ? "\"\"" : writer.writeRowToString(row)) + "\n"));
  }
}
