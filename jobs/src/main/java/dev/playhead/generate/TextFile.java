package dev.playhead.generate;

import dev.playhead.table.ValueText;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Location;
import java.io.Serializable;
import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.io.function.Uncheck;

/** A file with a line for each row, compressed if its name ends in {@code .gz}. */
record TextFile<T>(Location target, String header, Printer<T> printer) implements Serializable {

  /** Prints rows to a writer, each with its line break. */
  @FunctionalInterface
  interface Printer<T> extends Serializable {
    Consumer<T> to(Writer out);
  }

  /** Gives a row's text. */
  @FunctionalInterface
  interface Format<T, R> extends Function<T, R>, Serializable {}

  static <T> TextFile<T> lines(Location target, Format<T, String> line) {
    return new TextFile<>(
        target, "", out -> row -> Uncheck.run(() -> out.write(line.apply(row) + "\n")));
  }

  static <T> TextFile<T> csv(Location target, String columns, Format<T, List<String>> cells) {
    return new TextFile<>(
        target,
        columns + "\n",
        out -> {
          Consumer<List<String>> csv = ValueText.csv(out);
          return row -> csv.accept(cells.apply(row));
        });
  }

  /** The cell for a number, which is empty if the number is unknown. */
  static String cell(double value) {
    return Double.isNaN(value) ? "" : Units.plain(value);
  }
}
