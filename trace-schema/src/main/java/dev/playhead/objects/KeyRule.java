package dev.playhead.objects;

import java.util.ArrayList;
import java.util.List;

/**
 * What a cache may leave out of its key. All else in a URL stays, so whatever the log has not shown
 * keeps objects apart. The rule holds only plain words and numbers, and nothing that a log says can
 * become an instruction in a configuration.
 *
 * @param parameters the names of those that are tokens
 * @param aliases hosts that serve the same files, of which the first stands for all; or none
 */
public record KeyRule(List<String> parameters, List<TokenFolder> folders, List<String> aliases) {
  /** The key is the host with the whole URL. */
  public static final KeyRule WHOLE_URL = new KeyRule(List.of(), List.of(), List.of());

  public boolean dropsTokens() {
    return !parameters.isEmpty() || !folders.isEmpty();
  }

  /** What the key holds beside the host, such as "URL, less the parameter token". */
  public String describe() {
    List<String> dropped = new ArrayList<>();
    if (!parameters.isEmpty()) {
      dropped.add(
          (parameters.size() == 1 ? "the parameter " : "the parameters ")
              + String.join(", ", parameters));
    }
    folders.forEach(folder -> dropped.add("the token in " + folder.describe()));
    return (dropped.isEmpty() ? "whole URL" : "URL, less " + String.join(" and ", dropped))
        + (aliases.isEmpty() ? "" : ". These hosts count as one: " + String.join(", ", aliases));
  }

  public String host(String logged) {
    return aliases.contains(logged) ? aliases.get(0) : logged;
  }

  /** Gives the key of a path with its query, as the servers make it from the printed settings. */
  public String key(String target) {
    String key = target;
    for (TokenFolder folder : folders) {
      key = folder.blanked(key);
    }
    for (String name : parameters) {
      key = without(name, key);
    }
    return !parameters.isEmpty() && (key.endsWith("?") || key.endsWith("&"))
        ? key.substring(0, key.length() - 1)
        : key;
  }

  /**
   * Takes out the last such parameter. One with a semicolon stays, since some origins read what
   * follows that as another parameter.
   */
  private static String without(String name, String target) {
    int query = target.indexOf('?');
    for (int end = target.length(); query >= 0 && end > query; ) {
      int start = Math.max(query, target.lastIndexOf('&', end - 1)) + 1;
      if (target.startsWith(name, start)
          && target.startsWith("=", start + name.length())
          && target.lastIndexOf(';', end - 1) < start) {
        return target.substring(0, start) + target.substring(Math.min(target.length(), end + 1));
      }
      end = start - 1;
    }
    return target;
  }
}
