package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One of the demo's synthetic logs, unpacked into its workspace, where executors can read it too.
 */
@Internal
public record Demo(Context context, Ingest ingest, String directory) {
  /**
   * Player events. An earlier demo is replaced, and any other workspace only with {@code
   * overwrite}.
   */
  public static Demo ofEvents(Context context, String directory, boolean overwrite)
      throws IOException {
    return unpack(
        context,
        directory,
        overwrite,
        "the demo's lecture log",
        "lectures.csv.gz",
        "catalogue.csv");
  }

  /** A server's log of segments. Its workspace lies within that of the events. */
  public static Demo ofSegments(Context context, String directory, boolean overwrite)
      throws IOException {
    return unpack(
        context,
        Location.of(context, directory).child("http").toString(),
        overwrite,
        "the demo's nginx log",
        "access.log.gz",
        null);
  }

  private static Demo unpack(
      Context context,
      String directory,
      boolean overwrite,
      String origin,
      String log,
      @Nullable String catalogue)
      throws IOException {
    Workspace workspace = Workspace.at(context, directory);
    boolean replace =
        overwrite || (workspace.exists() && origin.equals(workspace.manifest().synthetic()));
    workspace.requireVacant(replace, "");
    Context demo =
        context
            .with("ingest.catalogue", catalogue == null ? "" : unpack(catalogue, workspace))
            .with("ingest.hash-viewers", false);
    return new Demo(
        demo,
        new Ingest(demo, List.of(unpack(log, workspace)), directory)
            .overwrite(replace)
            .synthetic(origin),
        directory);
  }

  private static String unpack(String name, Workspace workspace) throws IOException {
    Location file = workspace.root().child(Workspace.PRIVATE).child("demo").child(name);
    try (InputStream in =
        requireNonNull(Demo.class.getResourceAsStream("/playhead/demo/" + name))) {
      file.write(in.readAllBytes());
    }
    return file.toString();
  }
}
