package dev.playhead.media.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Paths below the manifests' folder: decoded, and without a leading slash. An absolute URI gives
 * its whole path, which is as much a suffix of the logged one. {@link java.net.URI} would refuse
 * the spaces and brackets that players accept.
 */
final class ManifestPaths {
  private static final Pattern HOST = Pattern.compile("(?:[a-zA-Z][a-zA-Z0-9+.-]*:)?//[^/]*");

  private ManifestPaths() {}

  /**
   * Follows a reference from a file, or from a folder that ends in a slash. Folders above the top
   * are dropped.
   */
  static String resolve(String base, String reference) {
    String target = before('?', before('#', reference));
    if (target.isEmpty()) {
      return base;
    }
    if (target.contains("//")) {
      Matcher host = HOST.matcher(target);
      if (host.lookingAt()) {
        return normalize(decode(target.substring(host.end())));
      }
    }
    String folder = target.startsWith("/") ? "" : base.substring(0, base.lastIndexOf('/') + 1);
    return normalize(folder + decode(target));
  }

  static String folder(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  static String withoutExtension(String path) {
    int dot = path.lastIndexOf('.');
    return dot > path.lastIndexOf('/') + 1 ? path.substring(0, dot) : path;
  }

  private static String before(char mark, String text) {
    int at = text.indexOf(mark);
    return at < 0 ? text : text.substring(0, at);
  }

  private static String decode(String text) {
    try {
      return text.indexOf('%') < 0 ? text : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notAnEscape) {
      return text;
    }
  }

  private static String normalize(String path) {
    if (!path.startsWith("/")
        && !path.startsWith(".")
        && !path.contains("/.")
        && !path.contains("//")) {
      return path;
    }
    Deque<String> kept = new ArrayDeque<>();
    for (String part : path.split("/", -1)) {
      if (part.equals("..")) {
        kept.pollLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        kept.add(part);
      }
    }
    boolean isFolder = path.endsWith("/") || name(path).equals(".") || name(path).equals("..");
    return String.join("/", kept) + (isFolder && !kept.isEmpty() ? "/" : "");
  }
}
