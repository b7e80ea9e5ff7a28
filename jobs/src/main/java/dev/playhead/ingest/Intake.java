package dev.playhead.ingest;

import dev.playhead.trace.Input;
import java.io.IOException;
import java.util.List;

/** The lines that an ingest is given, with their formats found out. */
interface Intake {
  List<? extends InputSource> sources();

  /**
   * Parses in tasks all that the earlier inputs do not hold. The sources are numbered after those.
   */
  List<ParseTask.Report> parse(List<Input> earlier, ParseTask task);

  /** Whether it has sources that show only once it is unpacked. */
  default boolean isPacked() {
    return false;
  }

  default Intake unpack(Spool spool) throws IOException {
    return this;
  }
}
