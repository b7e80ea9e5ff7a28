package dev.playhead.log;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The lines of a file from a byte offset up to a line number, with the directives in force there.
 */
public record FilePart(long offset, long firstLine, long lastLine, List<String> directives)
    implements Serializable {
  public static final FilePart WHOLE = new FilePart(0, 1, Long.MAX_VALUE, List.of());

  /** Some whole records of a file, counted, with the latest directive of each name among them. */
  public record Stretch(long offset, long lines, Map<String, String> directives)
      implements Serializable {}

  /**
   * The parts of a file, from all its stretches in order. The last takes what is written meanwhile.
   */
  public static List<FilePart> of(List<Stretch> stretches) {
    List<FilePart> parts = new ArrayList<>();
    Map<String, String> directives = new LinkedHashMap<>();
    List<Stretch> filled = stretches.stream().filter(stretch -> stretch.lines() > 0).toList();
    long lines = 0;
    for (Stretch stretch : filled) {
      parts.add(
          new FilePart(
              stretch.offset(),
              lines + 1,
              parts.size() + 1 == filled.size() ? Long.MAX_VALUE : lines + stretch.lines(),
              List.copyOf(directives.values())));
      lines += stretch.lines();
      directives.putAll(stretch.directives());
    }
    return parts.isEmpty() ? List.of(WHOLE) : parts;
  }
}
