package dev.playhead.media.manifest;

import io.lindstrom.m3u8.model.Playlist;
import io.lindstrom.m3u8.model.PlaylistVariable;
import java.util.HashMap;
import java.util.Map;

/** Turns a playlist's URIs into paths, with the variables of {@code EXT-X-DEFINE} filled in. */
record PlaylistUris(PlaylistFile file, Map<String, String> variables) {
  static PlaylistUris of(PlaylistFile file, Playlist playlist, Map<String, String> inherited) {
    Map<String, String> variables = new HashMap<>(inherited);
    for (PlaylistVariable variable : playlist.variables()) {
      variable.name().ifPresent(name -> variables.put(name, variable.value().orElse("")));
    }
    return new PlaylistUris(file, variables);
  }

  String resolve(String uri) {
    String filled = uri;
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      filled = filled.replace("{$" + variable.getKey() + "}", variable.getValue());
    }
    String path = ManifestPaths.resolve(file.path(), filled);
    if (path.contains("{$")) {
      throw file.badUri(uri, "no #EXT-X-DEFINE gives a value to the variable in " + uri);
    }
    return path;
  }
}
