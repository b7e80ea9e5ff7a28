package dev.playhead.log;

import java.io.Serializable;
import java.util.List;

/**
 * The lines of a file from a byte offset up to a line number, with the directives in force there.
 */
public record FilePart(long offset, long firstLine, long lastLine, List<String> directives)
    implements Serializable {
  public static final FilePart WHOLE = new FilePart(0, 1, Long.MAX_VALUE, List.of());
}
