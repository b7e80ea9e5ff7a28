package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.GlobFilter;

/** Finds the files that the user's paths, folders and globs stand for. */
final class LogListing {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private LogListing() {}

  /** Each file once, in order of its path, whatever the order of the arguments. */
  static List<Location> find(Context context, List<String> logs) throws IOException {
    SortedMap<String, Location> files = new TreeMap<>();
    for (String log : logs) {
      List<Location> found = new ArrayList<>();
      for (Location match : expand(Location.of(context, log))) {
        collect(match, found, 0);
      }
      if (found.isEmpty()) {
        throw new InputException(
            log
                + (Location.of(context, log).exists()
                    ? " holds no log files."
                    : ": no such file or folder."));
      }
      found.forEach(file -> files.put(file.toString(), file));
    }
    return List.copyOf(files.values());
  }

  /** A name that exists is taken as it is, brackets and all. */
  private static List<Location> expand(Location pattern) throws IOException {
    if (pattern.exists()) {
      return List.of(pattern);
    }
    List<Location> matches = new ArrayList<>();
    if (WILDCARD.matcher(pattern.uri().getPath()).find()) {
      for (Location folder : expand(pattern.parent())) {
        for (Location entry : folder.isFolder() ? folder.list() : List.<Location>of()) {
          if (matches(pattern.name(), entry)) {
            matches.add(entry);
          }
        }
      }
    }
    return matches;
  }

  private static boolean matches(String glob, Location entry) {
    try {
      return entry.name().equals(glob)
          || (!entry.name().startsWith(".") && new GlobFilter(glob).accept(entry.path()));
    } catch (IOException e) {
      return false;
    }
  }

  /** Hidden files and workspaces inside a folder are no logs. */
  private static void collect(Location entry, List<Location> files, int depth) throws IOException {
    if (!entry.isFolder()) {
      files.add(entry);
    } else if (depth > 32) {
      throw new InputException(
          entry + " lies over 32 folders deep. Does a link point to its own folder?");
    } else if (!entry.child(Workspace.PRIVATE).exists()) {
      for (Location child : entry.list()) {
        if (!child.name().startsWith(".")) {
          collect(child, files, depth + 1);
        }
      }
    }
  }
}
