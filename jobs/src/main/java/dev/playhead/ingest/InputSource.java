package dev.playhead.ingest;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What becomes a row of {@code inputs}: a file, or a caller's Dataset. */
interface InputSource {
  String name();

  /** Null if none fits. */
  @Nullable String format();

  /** Why no format fits. */
  @Nullable String problem();

  /** By which a later ingest finds it again. */
  long headDigest();

  /** The start of a line, to show beside its error. Empty if there is none to show. */
  String excerpt(long line) throws IOException;
}
