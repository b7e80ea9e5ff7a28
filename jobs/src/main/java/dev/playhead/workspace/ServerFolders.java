package dev.playhead.workspace;

import java.io.Serializable;
import java.util.List;

/**
 * How the paths of logs name their servers.
 *
 * @param pattern the user's, or empty
 * @param folders the folders that were taken for servers, in order
 */
public record ServerFolders(String pattern, List<String> folders) implements Serializable {
  public static final ServerFolders NONE = new ServerFolders("", List.of());

  public static String name(String folder) {
    return folder.substring(folder.lastIndexOf('/') + 1);
  }
}
