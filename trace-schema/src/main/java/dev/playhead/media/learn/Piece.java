package dev.playhead.media.learn;

/** A fixed text or a field, within one slot of a URL. */
record Piece(int slot, Kind kind, String text) {
  enum Kind {
    LITERAL,
    DIGITS,
    WORD,
    ANY
  }

  boolean isSeparator() {
    return kind == Kind.LITERAL && text.chars().noneMatch(Character::isLetterOrDigit);
  }

  /** {@code any} is the class of characters that the slot may hold. */
  String regex(String any) {
    return switch (kind) {
      case LITERAL -> quote(text);
      case DIGITS -> "\\d+";
      case WORD -> "[\\p{L}\\d]*?";
      case ANY -> any + "*?";
    };
  }

  static String quote(String literal) {
    return literal.replaceAll("[\\\\.\\[\\]{}()*+?^$|]", "\\\\$0");
  }
}
