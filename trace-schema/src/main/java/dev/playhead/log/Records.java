package dev.playhead.log;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The lines of a file one by one, or the objects of its JSON array, which count as lines. */
interface Records extends Closeable {
  int LONGEST = 1 << 20;

  boolean next() throws IOException;

  long number();

  int checksum();

  String text();

  /** As they were logged, unless an encoding is declared. Then they are UTF-8. */
  default Slice bytes() {
    return Slice.of(text());
  }

  /** Without a look at their encoding. Null unless they are lines in which ASCII is itself. */
  default @Nullable Slice loggedBytes() {
    return null;
  }

  /** Whether it is a last line without its newline, which may be only half written. */
  default boolean isUnfinished() {
    return false;
  }

  boolean isTooLong();

  /** Whether this is a last one that damage cut short. */
  boolean isCut();

  /** What ended the file early, once all have been read. */
  @Nullable String damage();

  /** How many were read as Windows-1252. */
  long legacyLines();

  boolean startsWith(char ascii);
}
