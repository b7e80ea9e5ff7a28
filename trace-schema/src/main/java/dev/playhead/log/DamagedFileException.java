package dev.playhead.log;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The content of a file is cut short or corrupt, as opposed to unreachable. */
final class DamagedFileException extends IOException {
  private static final long serialVersionUID = 1;

  DamagedFileException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
