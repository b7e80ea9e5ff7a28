package dev.playhead.table;

import java.io.Serializable;
import java.util.List;

/**
 * A cheap test on some columns of numbers, by which a reader can pass over rows without building
 * them. A reader may ignore it, so its consumer has to test the rows too.
 */
public interface RowScreen extends Serializable {
  long NULL = Long.MIN_VALUE;

  List<String> columns();

  /** {@code numbers} has a value or {@link #NULL} for each of the columns. */
  boolean mayPass(long[] numbers);
}
