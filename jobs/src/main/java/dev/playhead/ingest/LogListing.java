package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.SizedFile;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/**
 * Finds the files that the user's paths, folders and globs stand for. It asks about no file that a
 * listing has described.
 */
final class LogListing {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private LogListing() {}

  /** Each file but the pipes once, in order of its path, whatever the order of the arguments. */
  static List<SizedFile> find(Context context, List<String> logs) throws IOException {
    SortedMap<String, SizedFile> files = new TreeMap<>();
    for (String log : logs.stream().filter(Predicate.not(Spool::isPipe)).toList()) {
      Location pattern = Location.of(context, log);
      List<SizedFile> found = new ArrayList<>();
      for (FileStatus match : expand(pattern)) {
        collect(pattern.at(match.getPath()), match, found, 0);
      }
      if (found.isEmpty()) {
        throw new InputException(
            log + (pattern.exists() ? " holds no log files." : ": no such file or folder."));
      }
      found.forEach(file -> files.put(file.location().toString(), file));
    }
    return List.copyOf(files.values());
  }

  /** A name that exists is taken as it is, brackets and all. */
  private static List<FileStatus> expand(Location pattern) throws IOException {
    Optional<FileStatus> exact = pattern.status();
    if (exact.isPresent()) {
      return List.of(exact.get());
    }
    List<FileStatus> matches = new ArrayList<>();
    if (WILDCARD.matcher(pattern.uri().getPath()).find()) {
      Predicate<Path> glob = glob(pattern.name());
      for (FileStatus folder : expand(pattern.parent())) {
        if (folder.isDirectory()) {
          pattern.at(folder.getPath()).entries().stream()
              .filter(entry -> glob.test(entry.getPath()))
              .forEach(matches::add);
        }
      }
    }
    return matches;
  }

  private static Predicate<Path> glob(String pattern) {
    Predicate<Path> literal = path -> path.getName().equals(pattern);
    try {
      GlobFilter filter = new GlobFilter(pattern);
      return literal.or(path -> !path.getName().startsWith(".") && filter.accept(path));
    } catch (IOException e) {
      return literal;
    }
  }

  /** Hidden files and workspaces inside a folder are no logs. */
  private static void collect(Location entry, FileStatus status, List<SizedFile> files, int depth)
      throws IOException {
    if (!status.isDirectory()) {
      // A pipe or a socket that lies in a folder may never end.
      if (status.getLen() > 0 || !entry.isLocal() || !Spool.isPipe(entry.toString())) {
        files.add(new SizedFile(entry, status.getLen()));
      }
      return;
    }
    if (depth > 32) {
      throw new InputException(
          entry + " lies over 32 folders deep. Does a link point to its own folder?");
    }
    List<FileStatus> children = entry.entries();
    if (children.stream().noneMatch(child -> child.getPath().getName().equals(Workspace.PRIVATE))) {
      for (FileStatus child : children) {
        if (!child.getPath().getName().startsWith(".")) {
          collect(entry.at(child.getPath()), child, files, depth + 1);
        }
      }
    }
  }
}
