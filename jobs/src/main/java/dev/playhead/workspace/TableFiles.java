package dev.playhead.workspace;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of a table's files: a number that orders them, and an id that no other file has. */
public final class TableFiles {
  private static final Pattern NUMBERED = Pattern.compile("part-(\\d{1,18})-?(.*)\\.parquet");

  private TableFiles() {}

  static String name(long number, String id) {
    return String.format(Locale.ROOT, "part-%05d-%s.parquet", number, id);
  }

  static long number(SizedFile file) {
    Matcher name = NUMBERED.matcher(file.name());
    return name.matches() ? Long.parseLong(name.group(1)) : 0;
  }

  /** That of the task's file which became this one. */
  public static String id(SizedFile file) {
    Matcher name = NUMBERED.matcher(file.name());
    return name.matches() ? name.group(2) : "";
  }

  /** The Parquet files of a folder, in order. */
  static List<SizedFile> in(Location folder) throws IOException {
    return folder.files().stream()
        .filter(file -> file.name().endsWith(".parquet"))
        .sorted(Comparator.comparingLong(TableFiles::number))
        .toList();
  }
}
