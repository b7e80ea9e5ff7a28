package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import dev.playhead.trace.UserPattern;
import dev.playhead.workspace.ServerFolders;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names the servers of logs that do not, by the paths of their files.
 *
 * <p>Folders that lie side by side, and hold files of the same names over the same time, are taken
 * for servers. Copies of one log are not: they share lines.
 */
final class ServerNames {
  private static final String FLAG = "--server-pattern";

  private final ServerFolders earlier;
  private final String pattern;

  /** The folders that are servers, and the server of each input that lies in one, by its number. */
  record Found(ServerFolders folders, Map<Integer, String> byInput) {}

  /** A file of requests that name no server. */
  private record File(int input, String path, LineTally tally) {}

  ServerNames(Settings settings, ServerFolders earlier) {
    this.earlier = earlier;
    pattern =
        settings.isGiven("ingest.server-pattern")
            ? settings.text("ingest.server-pattern")
            : earlier.pattern();
    var unused = new UserPattern(FLAG, pattern);
  }

  /**
   * What the user's pattern calls each source's server, by the source's name. Empty without a
   * pattern.
   */
  Map<String, String> stated(List<? extends InputSource> sources) {
    Map<String, String> servers = new HashMap<>();
    UserPattern compiled = new UserPattern(FLAG, pattern);
    for (InputSource source : pattern.isEmpty() ? List.<InputSource>of() : sources) {
      UserPattern.Match match = compiled.find(source.name());
      String server =
          match == null
              ? null
              : pattern.contains("(?<server>")
                  ? match.group("server")
                  : match.numbered().apply(Math.min(1, match.groups()));
      if (server != null && !server.isBlank()) {
        servers.put(source.name(), server);
      } else if (source.format() != null) {
        throw new InputException(
            source.name()
                + ": "
                + FLAG
                + " finds no server in this path. Its first group is the name, as in"
                + " '/(edge\\d+)/'.");
      }
    }
    return servers;
  }

  /** Whether the sources' first records or their paths can name a server. */
  boolean mayName(List<? extends InputSource> sources) {
    return !pattern.isEmpty()
        || sources.stream()
            .anyMatch(
                source ->
                    !(source instanceof LogSource file)
                        || file.traits().contains(LogSource.Trait.NAMES_SERVERS))
        || sources.stream().map(source -> parent(source.name())).distinct().count() > 1;
  }

  /** The tallies are those of the sources. */
  Found guess(List<? extends InputSource> sources, List<LineTally> tallies) {
    if (!pattern.isEmpty() || sources.isEmpty()) {
      return new Found(new ServerFolders(pattern, earlier.folders()), Map.of());
    }
    List<File> files =
        IntStream.range(0, sources.size())
            .filter(place -> tallies.get(place).unplaced.any())
            .mapToObj(
                place ->
                    new File(
                        tallies.get(place).input, sources.get(place).name(), tallies.get(place)))
            .toList();
    // Each file is listed under its path with one folder left out, for every folder.
    Map<List<String>, Map<String, File>> namesakes = new HashMap<>();
    for (File file : files) {
      for (String folder : folders(file.path())) {
        namesakes
            .computeIfAbsent(
                List.of(parent(folder), file.path().substring(folder.length())),
                unused -> new TreeMap<>())
            .put(folder, file);
      }
    }
    Set<String> found = new TreeSet<>(earlier.folders());
    Set<String> copies = new HashSet<>();
    namesakes.values().forEach(sameName -> compare(sameName, found, copies));
    found.removeIf(folder -> copies.contains(folder) && !earlier.folders().contains(folder));
    // A server that is added later, or has no day in common with the others, still lies beside
    // them.
    Set<String> parents = found.stream().map(ServerNames::parent).collect(Collectors.toSet());
    Map<Integer, String> byInput = new HashMap<>();
    for (File file : files) {
      folders(file.path()).stream()
          .filter(folder -> parents.contains(parent(folder)) && !copies.contains(folder))
          .findFirst()
          .ifPresent(
              folder -> {
                found.add(folder);
                byInput.put(file.input(), ServerFolders.name(folder));
              });
    }
    return new Found(new ServerFolders(pattern, List.copyOf(found)), byInput);
  }

  /** Takes files of one name by their folders. Each is compared with the one that starts next. */
  private static void compare(
      Map<String, File> namesakes, Set<String> servers, Set<String> copies) {
    List<Map.Entry<String, File>> files =
        namesakes.entrySet().stream()
            .sorted(
                Comparator.comparingLong(entry -> entry.getValue().tally().unplaced.firstMicros))
            .toList();
    for (int next = 1; next < files.size(); next++) {
      RequestSpan one = files.get(next - 1).getValue().tally().unplaced;
      RequestSpan other = files.get(next).getValue().tally().unplaced;
      if (one.sharesLines(other) || one.overlaps(other)) {
        Collections.addAll(
            one.sharesLines(other) ? copies : servers,
            files.get(next - 1).getKey(),
            files.get(next).getKey());
      }
    }
  }

  /** The outermost first, each with its whole path. */
  private static List<String> folders(String path) {
    return IntStream.range(1, path.length())
        .filter(at -> path.charAt(at) == '/')
        .mapToObj(at -> path.substring(0, at))
        .toList();
  }

  private static String parent(String folder) {
    return folder.substring(0, folder.lastIndexOf('/') + 1);
  }
}
