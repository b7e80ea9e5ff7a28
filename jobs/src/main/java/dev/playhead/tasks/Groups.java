package dev.playhead.tasks;

import java.io.IOException;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IORunnable;

/** Walks sorted rows a group at a time, without holding a group in memory. */
public final class Groups {
  private Groups() {}

  /** Takes the rows of one group. */
  public interface Group<T> extends Consumer<T> {
    void finish() throws IOException;
  }

  public static <T> Group<T> of(Consumer<T> rows, IORunnable end) {
    return new Group<>() {
      @Override
      public void accept(T row) {
        rows.accept(row);
      }

      @Override
      public void finish() throws IOException {
        end.run();
      }
    };
  }

  /** {@code start} makes the group of a row whose key differs from the one before. */
  public static <T> void walk(
      Iterator<T> rows, Function<T, Object> key, IOFunction<T, Group<T>> start) throws IOException {
    Group<T> group = null;
    Object current = null;
    while (rows.hasNext()) {
      T row = rows.next();
      if (group == null || !key.apply(row).equals(current)) {
        if (group != null) {
          group.finish();
        }
        current = key.apply(row);
        group = start.apply(row);
      }
      group.accept(row);
    }
    if (group != null) {
      group.finish();
    }
  }
}
