package dev.playhead.objects;

import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Purpose;
import dev.playhead.trace.Sizes;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a file's name and size say about it. */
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
          "svg", "ico", "woff", "woff2", "ttf", "pdf", "zip", "gz", "tgz", "xz", "7z", "rar", "tar",
          "iso", "exe", "msi", "dmg", "apk", "deb", "rpm", "jar", "wasm", "csv", "doc", "docx",
          "ppt", "pptx", "xls", "xlsx", "epub", "tif", "tiff");

  /** A file of this size is media, whether it has an unknown ending or none. */
  private static final long LEAST_NAMELESS_BYTES = 2_000_000;

  private static final Pattern INIT =
      Pattern.compile("(?i)(?<![a-z])init(?:ialization)?(?![a-z])|=\\d+\\.dash$");

  private static final Pattern OTHER_TYPE =
      Pattern.compile("^(?:image|font)/|^text/(?:html|css|vtt)|mpegurl|xml|json|javascript");

  private FileKinds() {}

  /** In lower case; empty for none. */
  public static String extension(String path) {
    int dot = path.lastIndexOf('.');
    return dot > path.lastIndexOf('/') ? path.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  /** The same for a URL as it was logged. */
  public static String endingOf(String url) {
    String path = url.substring(0, Urls.queryMark(url));
    return extension(path.indexOf('%') < 0 && path.indexOf(';') < 0 ? path : Urls.path(path));
  }

  /** What the name alone says of a served GET. */
  public static Purpose purpose(String url) {
    String ending = endingOf(url);
    if (OTHERS.contains(ending)) {
      return Purpose.OTHER_FILE;
    }
    return (isSegment(ending) || isVideoFile(ending)) && !isNamedLikeInit(url)
        ? Purpose.MEDIA
        : Purpose.DOUBTFUL;
  }

  /**
   * The same, where a content type may settle what the name leaves open. An id in place of a URL is
   * media unless its type says otherwise.
   */
  public static Purpose purpose(String url, @Nullable String contentType, boolean isId) {
    Purpose named = purpose(url);
    if (named != Purpose.DOUBTFUL || (contentType == null && !isId) || isNamedLikeInit(url)) {
      return named;
    }
    String type = Objects.requireNonNullElse(contentType, "").toLowerCase(Locale.ROOT);
    if (OTHER_TYPE.matcher(type).find()) {
      return Purpose.OTHER_FILE;
    }
    return isId || type.startsWith("video/") || type.startsWith("audio/") ? Purpose.MEDIA : named;
  }

  /** Whether a response with a doubtful name is too large to be an init segment, or a page. */
  public static boolean isLargeEnough(HttpRequest request) {
    long reach = Objects.requireNonNullElse(request.rangeStart(), 0L) + request.size();
    return reach >= LEAST_NAMELESS_BYTES
        || (!Sizes.isIndex(0, reach) && isNamedLikeInit(request.form().stem()));
  }

  public static boolean isNamedLikeInit(String url) {
    String path = url.substring(0, Urls.queryMark(url));
    String name = Urls.decode(Urls.decode(path.substring(path.lastIndexOf('/') + 1)));
    return (name.contains("nit") || name.contains("NIT") || name.endsWith(".dash"))
        && INIT.matcher(name).find();
  }

  /** Among {@code media}, {@code playlist}, {@code key} and {@code other}. */
  public static String kind(String url) {
    return switch (endingOf(url)) {
      case "m3u8", "m3u", "mpd", "f4m" -> "playlist";
      case "key" -> "key";
      default -> purpose(url) == Purpose.MEDIA ? "media" : "other";
    };
  }

  public static boolean isSegment(String extension) {
    return SEGMENTS.contains(extension);
  }

  /** Segments have these endings too. */
  public static boolean isVideoFile(String extension) {
    return FILES.contains(extension);
  }
}
