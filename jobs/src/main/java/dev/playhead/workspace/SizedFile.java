package dev.playhead.workspace;

import dev.playhead.table.HadoopFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.OptionalLong;

/** A file with the length that a listing gave for it. */
public record SizedFile(Location location, long bytes) implements Serializable {
  public HadoopFile file() throws IOException {
    return new HadoopFile(location.system(), location.path(), OptionalLong.of(bytes));
  }

  public String name() {
    return location.name();
  }
}
