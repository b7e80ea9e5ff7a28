package dev.playhead.media;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a path's ending says about its file. */
public final class FileKinds {
  private static final Set<String> SEGMENTS =
      Set.of(
          "ts", "m4s", "m4f", "mp4d", "m2ts", "cmfv", "cmfa", "dash", "aac", "ac3", "ec3", "fmp4");
  private static final Set<String> FILES =
      Set.of("mp4", "m4v", "m4a", "webm", "mkv", "mov", "ogv", "flv", "wmv", "avi", "mpg", "mp3");
  private static final Set<String> OTHERS =
      Set.of(
          "m3u8", "m3u", "mpd", "f4m", "key", "vtt", "webvtt", "srt", "ttml", "html", "htm", "css",
          "js", "mjs", "map", "json", "xml", "txt", "jpg", "jpeg", "png", "gif", "webp", "avif",
          "svg", "ico", "woff", "woff2", "ttf", "pdf", "zip", "gz");
  private static final Pattern INIT =
      Pattern.compile("(?i)(?<![a-z])init(?:ialization)?(?![a-z])|=\\d+\\.dash$");

  private FileKinds() {}

  /** In lower case; empty for none. */
  public static String extension(String path) {
    int dot = path.lastIndexOf('.');
    return dot > path.lastIndexOf('/') ? path.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  /** Playlists, keys, init segments and the parts of web pages. */
  public static boolean isNeverMedia(String path) {
    String name = path.substring(path.lastIndexOf('/') + 1);
    return OTHERS.contains(extension(path))
        || ((name.contains("nit") || name.contains("NIT") || name.endsWith(".dash"))
            && INIT.matcher(name).find());
  }

  public static boolean isSegment(String extension) {
    return SEGMENTS.contains(extension);
  }

  /** Segments have these endings too. */
  public static boolean isVideoFile(String extension) {
    return FILES.contains(extension);
  }
}
