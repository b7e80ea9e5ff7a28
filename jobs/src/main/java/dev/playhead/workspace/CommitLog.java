package dev.playhead.workspace;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * A workspace's numbered entries, of which the last whole one says who may write and whether a
 * commit is unfinished. Taking the lock, committing and releasing each add the next entry, and only
 * one command can create it. So a writer from whom another has taken over can neither commit nor
 * release.
 */
final class CommitLog {
  private static final Pattern NUMBERED = Pattern.compile("(\\d{10})\\.(\\w+)");
  private static final String ENTRY = "json";
  private static final String HEARTBEAT = "alive";
  private static final String MANIFEST = "manifest";

  private final Location folder;

  /**
   * What holds from an entry on.
   *
   * @param owner the writer who holds the lock, or null
   * @param state changes with each commit
   * @param manifest the number under which the latest manifest lies here, or 0
   * @param unfinished a commit whose steps may not all be done
   */
  record Entry(
      @Nullable Owner owner,
      String state,
      long manifest,
      @Nullable Commit unfinished,
      LateCopies late) {
    static final Entry NONE = new Entry(null, "", 0, null, LateCopies.NONE);

    /** The same state with nothing left to do, for that owner or for none. */
    Entry finished(@Nullable Owner holder) {
      return new Entry(holder, state, manifest, null, late);
    }
  }

  /** A writer, named by the entry with which it took the lock. */
  record Owner(long number, String id, long leaseMillis) {}

  /**
   * The end of the log.
   *
   * @param number of the last entry, even if that is half written
   * @param entry the last whole one
   * @param touchedMillis when an entry or the owner's heartbeat was last written
   */
  record Head(long number, Entry entry, boolean whole, long touchedMillis) {}

  CommitLog(Location root) {
    folder = root.child(Workspace.PRIVATE).child("log");
  }

  Head head() throws IOException {
    while (true) {
      List<FileStatus> files = folder.entries();
      try {
        return head(files);
      } catch (FileNotFoundException e) {
        // A writer may have pruned the entry since the listing.
        if (folder.entries().equals(files)) {
          throw e;
        }
      }
    }
  }

  /** Adds the entry under that number, and returns whether it is now the last. */
  boolean append(long number, Entry entry) throws IOException {
    Location file = file(number, ENTRY);
    byte[] json = JsonFiles.MAPPER.writeValueAsBytes(entry);
    // Without the option, S3A looks for the file first and writes it afterwards.
    FSDataOutputStreamBuilder<?, ?> exclusive = file.system().createFile(file.path());
    try (OutputStream out =
        exclusive
            .overwrite(false)
            .recursive()
            .opt("fs.option.create.conditional.overwrite", "true")
            .build()) {
      out.write(json);
    } catch (IOException e) {
      Head head = head();
      if (head.number() < number
          || (head.number() == number
              && !head.whole()
              && !(e instanceof org.apache.hadoop.fs.FileAlreadyExistsException))) {
        throw e;
      }
    }
    // The number may also be that of an entry which has long been pruned.
    Head head = head();
    if (head.number() != number || !head.whole() || !head.entry().equals(entry)) {
      return false;
    }
    if (entry.unfinished() != null) {
      file.force();
      folder.force();
    }
    return true;
  }

  void beat(Owner owner) throws IOException {
    file(owner.number(), HEARTBEAT).create().close();
  }

  Location manifest(long number) {
    return file(number, MANIFEST);
  }

  /** Deletes what came before the entry, which must be whole. Nothing later is touched. */
  void prune(long number, Entry entry) throws IOException {
    for (FileStatus file : folder.entries()) {
      long fileNumber =
          Math.max(number(file, ENTRY), Math.max(number(file, HEARTBEAT), number(file, MANIFEST)));
      if (fileNumber > 0
          && fileNumber < number
          && !(number(file, MANIFEST) > 0 && fileNumber == entry.manifest())) {
        folder.at(file.getPath()).delete();
      }
    }
  }

  private Head head(List<FileStatus> files) throws IOException {
    List<FileStatus> entries = files.stream().filter(file -> number(file, ENTRY) > 0).toList();
    if (entries.isEmpty()) {
      return new Head(0, Entry.NONE, true, 0);
    }
    Entry entry = null;
    int place = entries.size();
    while (entry == null && place > 0) {
      entry = read(entries.get(--place));
    }
    FileStatus last = entries.get(entries.size() - 1);
    Owner owner = entry == null ? null : entry.owner();
    long beat =
        files.stream()
            .filter(file -> owner != null && number(file, HEARTBEAT) == owner.number())
            .mapToLong(FileStatus::getModificationTime)
            .max()
            .orElse(0);
    return new Head(
        number(last, ENTRY),
        Objects.requireNonNullElse(entry, Entry.NONE),
        entry != null && place == entries.size() - 1,
        Math.max(beat, last.getModificationTime()));
  }

  private @Nullable Entry read(FileStatus file) throws IOException {
    try {
      return JsonFiles.read(folder.at(file.getPath()), Entry.class);
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  private Location file(long number, String kind) {
    return folder.child(String.format(Locale.ROOT, "%010d.%s", number, kind));
  }

  private static long number(FileStatus file, String kind) {
    Matcher name = NUMBERED.matcher(file.getPath().getName());
    return name.matches() && name.group(2).equals(kind) ? Long.parseLong(name.group(1)) : 0;
  }
}
