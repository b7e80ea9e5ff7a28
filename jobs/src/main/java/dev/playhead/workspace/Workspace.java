package dev.playhead.workspace;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.table.Tables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A folder with one Parquet folder for each table, and a manifest. */
public final class Workspace {
  public static final String REPORT = "report.html";

  /** Locks, unfinished changes and caches. It may be deleted while no command runs. */
  public static final String PRIVATE = "_playhead";

  static final String MANIFEST = "manifest.json";

  private final Location root;
  private final Context context;

  private Workspace(Context context, String path) {
    this.context = context;
    root = Location.of(context, path);
  }

  /** A workspace that need not exist yet. */
  public static Workspace at(Context context, String path) throws IOException {
    Workspace workspace = new Workspace(context, path);
    if (workspace.root.exists() && !workspace.root.isFolder()) {
      throw new InputException(path + " is a file. A workspace is a folder.");
    }
    if (Change.isUnfinished(workspace.root)) {
      workspace.change().close();
    }
    return workspace;
  }

  public static Workspace open(Context context, String path) throws IOException {
    Workspace workspace = at(context, path);
    var unused = workspace.manifest();
    return workspace;
  }

  public Location root() {
    return root;
  }

  public Location cache(String name) {
    return root.child(PRIVATE).child("cache").child(name);
  }

  public boolean exists() throws IOException {
    return version(manifestBytes()) > 0;
  }

  public Manifest manifest() throws IOException {
    byte[] json = manifestBytes();
    int version = version(json);
    if (version <= 0) {
      throw new InputException(
          root
              + " is not a Playhead workspace"
              + (root.exists() ? ", or its " + MANIFEST + " is damaged" : ": it does not exist")
              + ". Make one with: playhead ingest LOG... -o DIR");
    }
    if (version > Tables.FORMAT_VERSION) {
      throw new InputException(
          root
              + " has workspace format version "
              + version
              + ", but this Playhead reads up to version "
              + Tables.FORMAT_VERSION
              + ". Upgrade Playhead.");
    }
    return JsonFiles.MAPPER.readValue(json, Manifest.class);
  }

  /** Refuses to start afresh over anything that the user has not given up. */
  public void requireVacant(boolean overwrite, String alternatives) throws IOException {
    if (overwrite && !exists() && !root.child(PRIVATE).exists()) {
      for (String name :
          Stream.concat(Tables.ALL.stream().map(Table::name), Stream.of(MANIFEST, REPORT))
              .toList()) {
        if (root.child(name).exists()) {
          throw new InputException(
              root
                  + " is no workspace, and its '"
                  + name
                  + "' would be lost. Choose another folder.");
        }
      }
    }
    if (!overwrite && isOccupied()) {
      throw new InputException(
          exists()
              ? root
                  + " already holds a workspace. Add "
                  + alternatives
                  + "--overwrite to replace it, or choose another folder."
              : root
                  + " is not empty, and is no workspace. Choose another folder, or add --overwrite"
                  + " to write into it.");
    }
  }

  public boolean isOccupied() throws IOException {
    return root.list().stream().anyMatch(entry -> !entry.name().equals(PRIVATE));
  }

  public boolean has(Table<?> table) throws IOException {
    return root.child(table.name()).exists();
  }

  /** The table's files in order; none if it has not been made. */
  public List<Location> files(Table<?> table) throws IOException {
    return root.child(table.name()).list().stream()
        .filter(file -> file.name().endsWith(".parquet"))
        .toList();
  }

  public <T extends Record> void scan(Table<T> table, Consumer<T> consumer) throws IOException {
    for (Location file : files(table)) {
      TableReader.read(table, file.file(), consumer);
    }
  }

  /** For tables that are small enough for the driver. */
  public <T extends Record> List<T> read(Table<T> table) throws IOException {
    List<T> rows = new ArrayList<>();
    scan(table, rows::add);
    return rows;
  }

  /** Waits for other writers, and keeps them out until the change is closed. */
  public Change change() throws IOException {
    return new Change(
        this,
        WriteLock.acquire(
            root.child(PRIVATE).child("lock"),
            context.settings().get("workspace.lock-wait", Units::seconds),
            context.progress()));
  }

  private static int version(byte[] manifest) throws IOException {
    try {
      return JsonFiles.MAPPER.readTree(manifest).path("formatVersion").asInt();
    } catch (JsonProcessingException e) {
      return 0;
    }
  }

  private byte[] manifestBytes() throws IOException {
    return root.child(MANIFEST).exists() ? root.child(MANIFEST).read() : new byte[0];
  }
}
