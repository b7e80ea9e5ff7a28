package dev.playhead.log;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cells of a row by their place among the names of the columns; null where it has none. */
@FunctionalInterface
interface Cells {
  @Nullable String get(int place);

  static Cells of(List<? extends @Nullable String> cells) {
    return place -> place < cells.size() ? cells.get(place) : null;
  }
}
