package dev.playhead.table;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * The texts that one column of a stream of rows has carried of late. Writer and reader keep the
 * same ones, so that a text that comes again travels as its slot, and keeps its hash code.
 */
final class SentTexts {
  static final int SLOTS = 1 << 14;

  /** Longer ones, such as URLs, seldom come again, and take long to hash. */
  private static final int LONGEST = 64;

  private final @Nullable String[] texts = new String[SLOTS];

  /** Those of the column, which are made when it has its first text. */
  static SentTexts of(@Nullable SentTexts[] columns, int column) {
    SentTexts own = columns[column];
    if (own == null) {
      own = new SentTexts();
      columns[column] = own;
    }
    return own;
  }

  /** Where the text is, if it is here. */
  int slot(String text) {
    return text.length() > LONGEST ? 0 : ((text.hashCode() * 0x9e3779b9) >>> 16) & (SLOTS - 1);
  }

  boolean holds(int slot, String text) {
    return text.equals(texts[slot]);
  }

  String get(int slot) {
    return requireNonNull(texts[slot]);
  }

  void put(int slot, String text) {
    texts[slot] = text;
  }
}
