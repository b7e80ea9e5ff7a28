package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.log.LogFile;
import dev.playhead.log.ReadOptions;
import dev.playhead.workspace.SizedFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A log's bytes where tasks can read them. For a pipe or a member of an archive that is a copy.
 *
 * @param name as the user knows it
 * @param cutShort why the copy is not whole, if it is not
 */
record RawLog(String name, SizedFile file, @Nullable String cutShort) implements Serializable {
  RawLog(SizedFile file) {
    this(file.location().toString(), file, null);
  }

  LogFile open(ReadOptions options) throws IOException {
    try {
      return new LogFile(file.file(), options.charset(), cutShort);
    } catch (FileNotFoundException | org.apache.hadoop.security.AccessControlException e) {
      throw new InputException("Cannot read " + e.getMessage() + ".", e);
    }
  }
}
