package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.log.Catalogue;
import dev.playhead.log.ReadOptions;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.SizedFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;

/** The catalogue that came with an ingest, and what reading it took for granted. */
record CatalogueFile(Catalogue catalogue, List<String> assumptions) {
  static Optional<CatalogueFile> read(Context context, ReadOptions reading) throws IOException {
    String path = context.settings().text("ingest.catalogue");
    if (path.isEmpty()) {
      return Optional.empty();
    }
    if (Spool.isPipe(path)) {
      return Spool.temporary(spool -> Optional.of(read(spool.pipe(path), reading)));
    }
    Location file = Location.of(context, path);
    FileStatus status =
        file.status()
            .filter(FileStatus::isFile)
            .orElseThrow(() -> new InputException("The catalogue " + file + " is not a file."));
    return Optional.of(read(new RawLog(new SizedFile(file, status.getLen())), reading));
  }

  private static CatalogueFile read(RawLog file, ReadOptions reading) throws IOException {
    List<String> assumptions = new ArrayList<>();
    return new CatalogueFile(
        Catalogue.read(file.open(reading), file.name(), reading, assumptions::add), assumptions);
  }
}
