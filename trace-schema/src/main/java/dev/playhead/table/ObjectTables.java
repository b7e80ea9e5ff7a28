package dev.playhead.table;

import dev.playhead.row.ObjectAgeRow;
import dev.playhead.row.ObjectPopularityRow;
import dev.playhead.row.ObjectSizeRow;
import dev.playhead.row.ObjectSummaryRow;
import dev.playhead.row.ReuseRow;
import dev.playhead.row.WorkingSetRow;
import java.util.List;

/** What {@code characterize} derives from the requests alone, with or without viewers. */
public final class ObjectTables {
  public static final Table<ObjectSummaryRow> OBJECT_SUMMARY =
      new Table<>("object_summary", ObjectSummaryRow.class);
  public static final Table<ReuseRow> REUSE = new Table<>("reuse", ReuseRow.class);
  public static final Table<ObjectSizeRow> OBJECT_SIZES =
      new Table<>("object_sizes", ObjectSizeRow.class);
  public static final Table<ObjectPopularityRow> OBJECT_POPULARITY =
      new Table<>("object_popularity", ObjectPopularityRow.class);
  public static final Table<ObjectAgeRow> OBJECT_AGES =
      new Table<>("object_ages", ObjectAgeRow.class);
  public static final Table<WorkingSetRow> WORKING_SET =
      new Table<>("working_set", WorkingSetRow.class);

  static final List<Table<?>> ALL =
      List.of(OBJECT_SUMMARY, REUSE, OBJECT_SIZES, OBJECT_POPULARITY, OBJECT_AGES, WORKING_SET);

  private ObjectTables() {}
}
