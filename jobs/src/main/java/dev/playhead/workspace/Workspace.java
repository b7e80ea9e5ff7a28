package dev.playhead.workspace;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.table.RowScreen;
import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * A folder with one Parquet folder for each table, and a manifest. An instance shows one state of
 * it: that at its opening, or at its latest {@link #change}. If another command commits in between,
 * reading fails rather than mix two states.
 */
public final class Workspace {
  public static final String REPORT = "report.html";

  /** Locks, unfinished changes and caches. It may be deleted while no commit is unfinished. */
  public static final String PRIVATE = "_playhead";

  static final String MANIFEST = "manifest.json";

  static final String STAGING = PRIVATE + "/staging";
  static final String CACHE = PRIVATE + "/cache";

  private static final int MOST_READINGS = 5;

  /** Files are read in tasks of about this much, since appends leave many small ones. */
  private static final long TASK_BYTES = 1 << 20;

  private final Location root;
  private final Context context;
  private CommitLog.Entry seen = CommitLog.Entry.NONE;
  private boolean locked;
  private boolean isShared;

  private Workspace(Context context, String path) {
    this.context = context;
    root = Location.of(context, path);
  }

  /** A workspace that need not exist yet. An unfinished commit is waited for, or finished. */
  public static Workspace at(Context context, String path) throws IOException {
    Workspace workspace = new Workspace(context, path);
    if (workspace.root.status().filter(FileStatus::isFile).isPresent()) {
      throw new InputException(path + " is a file. A workspace is a folder.");
    }
    workspace.await(workspace::trySettle);
    return workspace;
  }

  public static Workspace open(Context context, String path) throws IOException {
    return reading(context, path, workspace -> workspace);
  }

  /** Reads one state without the lock, and starts again if another command commits meanwhile. */
  public static <R> R reading(Context context, String path, IOFunction<Workspace, R> reader)
      throws IOException {
    for (int reading = 1; ; reading++) {
      Workspace workspace = at(context, path);
      try {
        var unused = workspace.manifest();
        return reader.apply(workspace);
      } catch (Exception e) {
        if (reading == MOST_READINGS || !workspace.hasChanged()) {
          throw e;
        }
      }
    }
  }

  public Location root() {
    return root;
  }

  /** The folder for what is derived from one revision of the events, and dropped with it. */
  public Location cache(String revision) {
    return root.child(CACHE).child(Long.toHexString(Digests.of(revision)));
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
    return !files(table).isEmpty();
  }

  /** The table's files in order; none if it has not been made. */
  public List<SizedFile> files(Table<?> table) throws IOException {
    List<SizedFile> files = confirmed(TableFiles.in(root.child(table.name())));
    return files.stream().filter(file -> !seen.late().isRemoved(table, file)).toList();
  }

  /** The table's rows, in parts for tasks to read. */
  public <T extends Record> List<Producer<T>> rows(Table<T> table) throws IOException {
    return rows(table, files(table));
  }

  /** The same without reading some columns, whose values in the rows then mean nothing. */
  public <T extends Record> List<Producer<T>> rowsWithout(
      Table<T> table, Set<String> unused, @Nullable RowScreen screen) throws IOException {
    return rows(table, files(table), unused, screen);
  }

  public static <T extends Record> List<Producer<T>> rows(Table<T> table, List<SizedFile> files) {
    return rows(table, files, Set.of(), null);
  }

  private static <T extends Record> List<Producer<T>> rows(
      Table<T> table, List<SizedFile> files, Set<String> unused, @Nullable RowScreen screen) {
    return Tasks.pack(files, SizedFile::bytes, TASK_BYTES).stream()
        .<Producer<T>>map(
            part ->
                rows -> {
                  for (SizedFile file : part) {
                    TableReader.read(table, file.file(), unused, screen, rows);
                  }
                })
        .toList();
  }

  /**
   * For tables with a row for each video, file or simulation at most, which the driver can hold.
   */
  public <T extends Record> List<T> read(Table<T> table) throws IOException {
    List<T> rows = new ArrayList<>();
    for (Producer<T> part : rows(table)) {
      part.produce(rows::add);
    }
    return rows;
  }

  /** Waits for other writers, and keeps them out until the change is closed. */
  public Change change() throws IOException {
    WriteLock lock = await(this::tryLock);
    locked = true;
    seen = lock.entry();
    return new Change(this, lock);
  }

  /** Refuses a local folder that a cluster's executors do not see. The caller holds the lock. */
  public void requireShared() throws IOException {
    if (!isShared && !context.cluster().isOneProcess()) {
      SharedDisk.requireFolder(context.cluster().spark(), root.child(STAGING), root);
    }
    isShared = true;
  }

  void unlock(CommitLog.Entry latest) {
    seen = latest;
    locked = false;
  }

  /** Takes the workspace's present state, unless a living writer is halfway through a commit. */
  private Optional<CommitLog.Entry> trySettle() throws IOException {
    CommitLog.Entry last = new CommitLog(root).head().entry();
    if (last.unfinished() == null && !Version1Journal.exists(root)) {
      seen = last;
      return Optional.of(seen);
    }
    Optional<WriteLock> lock = tryLock();
    if (lock.isPresent()) {
      seen = lock.get().entry();
      lock.get().close();
    }
    return lock.map(WriteLock::entry);
  }

  private Optional<WriteLock> tryLock() throws IOException {
    long leaseMillis = Math.round(1000 * context.settings().get("workspace.lease", Units::seconds));
    if (Version1Journal.exists(root)) {
      try (WriteLock lock = WriteLock.tryAcquire(root, leaseMillis)) {
        if (lock == null) {
          return Optional.empty();
        }
        if (Version1Journal.exists(root)) {
          Version1Journal.finish(root, lock);
        }
      }
    }
    return Optional.ofNullable(WriteLock.tryAcquire(root, leaseMillis));
  }

  private <R> R await(IOSupplier<Optional<R>> attempt) throws IOException {
    long deadline =
        System.nanoTime()
            + (long) (1e9 * context.settings().get("workspace.lock-wait", Units::seconds));
    for (boolean first = true; ; first = false) {
      Optional<R> result = attempt.get();
      if (result.isPresent()) {
        return result.get();
      }
      if (System.nanoTime() - deadline > 0) {
        throw new InputException(
            "Another command is writing "
                + root
                + ". Run this one when it has finished, or raise workspace.lock-wait.");
      }
      if (first) {
        context.progress().step("Waiting for another command that is writing this workspace");
      }
      Cancellation.check();
      LockSupport.parkNanos(200_000_000);
    }
  }

  /** What was just read belongs to this instance's state if no commit has begun since. */
  private <R> R confirmed(R read) throws IOException {
    if (hasChanged()) {
      throw new IOException("Another command changed " + root + " while this one was reading it");
    }
    return read;
  }

  private boolean hasChanged() throws IOException {
    return !locked && !new CommitLog(root).head().entry().state().equals(seen.state());
  }

  private static int version(byte[] manifest) throws IOException {
    try {
      return JsonFiles.MAPPER.readTree(manifest).path("formatVersion").asInt();
    } catch (JsonProcessingException e) {
      return 0;
    }
  }

  private byte[] manifestBytes() throws IOException {
    return confirmed(root.child(MANIFEST).exists() ? root.child(MANIFEST).read() : new byte[0]);
  }
}
