package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;

/** Fetches the playlists and manifests that {@code --manifests} names. */
final class ManifestFiles {

  private static final Pattern MANIFEST = Pattern.compile("(?i).*\\.(m3u8?|mpd)");
  private static final int MAX_DEPTH = 32;

  private ManifestFiles() {}

  static Manifests read(Context context, String path) {
    return path.isEmpty() ? Manifests.NONE : read(Location.of(context, path));
  }

  static Manifests read(Location place) {
    SortedMap<String, byte[]> files = new TreeMap<>();
    try {
      FileStatus status =
          place
              .status()
              .orElseThrow(
                  () ->
                      new InputException(
                          "--manifests "
                              + place
                              + ": no such file or folder. An append uses the earlier ones unless"
                              + " it is given others, or --manifests ''."));
      if (status.isDirectory()) {
        collectFolder(place, "", 0, files);
      } else if (MANIFEST.matcher(place.name()).matches()) {
        collectFile(place, files);
      }
    } catch (IOException e) {
      throw new InputException("Cannot read the manifests in " + place + ": " + e.getMessage(), e);
    }
    if (files.isEmpty()) {
      throw new InputException("--manifests " + place + ": found no .m3u8, .m3u or .mpd file.");
    }
    return Manifests.read(files);
  }

  private static void collectFolder(
      Location folder, String prefix, int depth, SortedMap<String, byte[]> files)
      throws IOException {
    if (depth > MAX_DEPTH) {
      throw new InputException(
          folder
              + " lies over "
              + MAX_DEPTH
              + " folders deep. Does a link point to its own folder?");
    }
    for (FileStatus entry : folder.entries()) {
      String name = entry.getPath().getName();
      if (name.startsWith(".")) {
        continue;
      }
      if (entry.isDirectory()) {
        collectFolder(folder.child(name), prefix + name + "/", depth + 1, files);
      } else if (MANIFEST.matcher(name).matches()) {
        files.put(prefix + name, folder.child(name).read());
      }
    }
  }

  /** A master playlist brings the playlists that it names in its folder and below. */
  private static void collectFile(Location file, SortedMap<String, byte[]> files)
      throws IOException {
    byte[] content = file.read();
    files.put(file.name(), content);
    for (String path : Manifests.playlistsNamedBy(file.name(), content)) {
      Location playlist = file.parent().child(path);
      if (playlist.status().filter(FileStatus::isFile).isPresent()) {
        files.put(path, playlist.read());
      }
    }
  }
}
