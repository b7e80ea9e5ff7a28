package dev.playhead.workspace;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.tasks.Tasks;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * On a cluster a local path names another disk in each process, unless all have mounted the same.
 * These checks refuse such a path before tasks read or write the wrong files.
 */
public final class SharedDisk {
  private static final int MOST_FILES = 20;

  private SharedDisk() {}

  /** For a folder that tasks will write to. {@code named} is what the user knows it by. */
  public static void requireFolder(JavaSparkContext spark, Location folder, Location named)
      throws IOException {
    if (folder.isLocal() && !spark.isLocal()) {
      Location marker = folder.child(".shared-" + UUID.randomUUID());
      marker.create().close();
      try {
        require(spark, new SizedFile(marker, 0), named);
      } finally {
        marker.delete();
      }
    }
  }

  /** For files that tasks will read. The first of each folder stands for the others. */
  public static void requireFiles(Context context, List<SizedFile> files) {
    Set<Location> folders = new HashSet<>();
    for (SizedFile file : context.cluster().isOneProcess() ? List.<SizedFile>of() : files) {
      if (file.location().isLocal()
          && folders.size() < MOST_FILES
          && folders.add(file.location().parent())) {
        require(context.cluster().spark(), file, file.location());
      }
    }
  }

  /** A log that is being written may have grown since the driver listed it. */
  private static void require(JavaSparkContext spark, SizedFile file, Location named) {
    if (Tasks.map(
            spark,
            Collections.nCopies(spark.defaultParallelism(), file),
            copy ->
                copy.location()
                    .status()
                    .filter(status -> status.getLen() >= copy.bytes())
                    .isPresent())
        .contains(false)) {
      throw new InputException(
          named
              + " is on the driver's own disk, which the executors do not see. Use a path that all"
              + " share, such as hdfs:// or s3a://.");
    }
  }
}
