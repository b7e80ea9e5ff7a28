package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The demo's synthetic log, unpacked into a workspace, where executors can read it too. */
@Internal
public record Demo(Context context, Ingest ingest) {
  private static final String ORIGIN = "the demo's lecture log";

  /** An earlier demo is replaced, and any other workspace only with {@code overwrite}. */
  public static Demo unpack(Context context, String directory, boolean overwrite)
      throws IOException {
    Workspace workspace = Workspace.at(context, directory);
    boolean replace =
        overwrite || (workspace.exists() && ORIGIN.equals(workspace.manifest().synthetic()));
    workspace.requireVacant(replace, "");
    Location log = unpack("lectures.csv.gz", workspace);
    Context demo =
        context
            .with("ingest.catalogue", unpack("catalogue.csv", workspace).toString())
            .with("ingest.hash-viewers", false);
    return new Demo(
        demo,
        new Ingest(demo, List.of(log.toString()), directory).overwrite(replace).synthetic(ORIGIN));
  }

  private static Location unpack(String name, Workspace workspace) throws IOException {
    Location file = workspace.root().child(Workspace.PRIVATE).child("demo").child(name);
    try (InputStream in =
        requireNonNull(Demo.class.getResourceAsStream("/playhead/demo/" + name))) {
      file.write(in.readAllBytes());
    }
    return file;
  }
}
