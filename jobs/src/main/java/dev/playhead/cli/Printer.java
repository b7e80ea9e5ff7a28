package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import dev.playhead.table.ValueText;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Results, on standard output: as lines and tables, or as one JSON object at the end. Text from
 * logs cannot steer the terminal.
 *
 * @param values what the object will hold
 */
record Printer(
    PrintWriter writer, Console console, Style style, Map<String, @Nullable Object> values) {
  private static final Pattern NUMBER =
      Pattern.compile("-|[-+]?[\\d,.]+ ?(%|x|s|min|h|[KMGTP]?i?B|[kMGT]?bit/s)?( ±[\\d.]+)?");

  private static final Pattern STEERING =
      Pattern.compile("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069]");

  enum Style {
    /** For a person at a terminal: without the details. */
    BRIEF,
    FULL,
    JSON
  }

  Printer(PrintWriter writer, Console console, Style style) {
    this(writer, console, style, new LinkedHashMap<>());
  }

  /** The launcher tells whether standard output is a terminal. */
  static boolean isTerminal() {
    return Boolean.getBoolean("playhead.terminal-output");
  }

  boolean json() {
    return style == Style.JSON;
  }

  boolean isBrief() {
    return style == Style.BRIEF;
  }

  /** For the lines that a brief output leaves out. */
  Printer details() {
    return isBrief()
        ? new Printer(new PrintWriter(Writer.nullWriter()), console, style, values)
        : this;
  }

  /** Gives the JSON object a key. docs/automation.md lists them. */
  void put(String key, @Nullable Object value) {
    values.put(key, value);
  }

  /** One whose keys lie under that key of this one. */
  Printer within(String key) {
    Printer inner = new Printer(writer, console, style);
    put(key, inner.values);
    return inner;
  }

  /** Prints the object, if that was asked for. */
  void finish(String command, int status) {
    if (json()) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      object.put("command", command);
      object.put("status", status);
      object.put("warnings", console.warnings());
      object.put("errors", console.errors());
      values.forEach((key, value) -> object.put(key, JsonResult.plain(value)));
      console.clear();
      writer.println(escaped(ValueText.json(object)));
      writer.flush();
    }
  }

  static String harmless(String text) {
    return STEERING.matcher(text.replace('\t', ' ')).replaceAll("?");
  }

  /** The same JSON, with those characters as escapes. */
  static String escaped(String json) {
    return STEERING
        .matcher(json)
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
  }

  static String ratio(double value) {
    return orDash(value, known -> String.format(Locale.ROOT, "%.4f", known));
  }

  static String orDash(double value, DoubleFunction<String> format) {
    return Double.isFinite(value) ? format.apply(value) : "-";
  }

  void line(String text) {
    if (json()) {
      return;
    }
    console.clear();
    writer.println(harmless(text).stripTrailing());
    writer.flush();
  }

  /** A blank line, a title and a table whose columns of numbers are set right. */
  void table(String title, List<String> header, List<List<String>> rows) {
    line("");
    line(title);
    table(header, rows);
  }

  void table(List<String> header, List<List<String>> rows) {
    List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(column -> all.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    List<Boolean> numeric =
        IntStream.range(0, header.size())
            .mapToObj(
                column ->
                    rows.stream()
                        .map(row -> row.get(column))
                        .allMatch(cell -> cell.isEmpty() || NUMBER.matcher(cell).matches()))
            .toList();
    for (List<String> row : all) {
      line(
          IntStream.range(0, header.size())
              .mapToObj(
                  column -> {
                    String padding = " ".repeat(widths[column] - row.get(column).length());
                    return numeric.get(column)
                        ? padding + row.get(column)
                        : row.get(column) + padding;
                  })
              .collect(joining("  ", "  ", "")));
    }
  }
}
