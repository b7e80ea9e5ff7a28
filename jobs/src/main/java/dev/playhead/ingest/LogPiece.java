package dev.playhead.ingest;

import dev.playhead.log.FilePart;
import java.io.Serializable;

/** Part of a file for a task to read. */
record LogPiece(LogSource source, int input, FilePart part, Known known, long bytes)
    implements Serializable {
  /**
   * What other files tell about its lines.
   *
   * @param lines so many were ingested before
   * @param halfLine the number of its last line if a longer copy completes that, and else 0
   * @param completes the {@linkplain Event#origin origin} of a stored line that this file
   *     completes, or 0
   */
  record Known(long lines, long halfLine, long completes) implements Serializable {
    static final Known NOTHING = new Known(0, 0, 0);
  }
}
