package dev.playhead.media;

import dev.playhead.objects.FileKinds;
import dev.playhead.trace.Digits;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds a path's video, rendition and number by the habits of known packagers. It serves where a
 * log does not show otherwise.
 */
public final class KnownNames {
  private static final Pattern VOD_MODULE =
      Pattern.compile("(?:seg|fragment)-(\\d{1,18})-[fva]\\d");
  private static final Pattern WOWZA_SESSION = Pattern.compile("_w(\\d+)(?:_t(?:k|64)[^_]*)?");
  private static final int MOST_REMEMBERED = 100_000;

  private final Map<String, Optional<MediaName>> remembered = new HashMap<>();

  /** A path that is no packager's segment names a whole file. */
  public MediaName of(String path) {
    return of(path, false);
  }

  private MediaName of(String path, boolean segmented) {
    int slash = path.lastIndexOf('/');
    int dot = path.lastIndexOf('.');
    String extension = FileKinds.extension(path);
    boolean segment = FileKinds.isSegment(extension);
    if (!segment && !FileKinds.isVideoFile(extension)) {
      return wholeFile(path);
    }
    Matcher wowza =
        path.startsWith("media_", slash + 1)
            ? WOWZA_SESSION.matcher(path).region(slash + 1, dot)
            : null;
    if (wowza != null && wowza.find()) {
      MediaName name =
          of(
              path.substring(0, slash + 6) + path.substring(slash + 6).replace(wowza.group(), ""),
              true);
      return name.numbered(name.segment(), wowza.group(1));
    }
    int start = dot;
    int end = dot;
    while (start > slash + 1 && Character.isDigit(path.charAt(start - 1))) {
      start--;
    }
    Matcher vod =
        start - 2 > slash && path.charAt(start - 2) == '-'
            ? VOD_MODULE.matcher(path).region(slash + 1, dot)
            : null;
    if (vod != null && vod.lookingAt()) {
      start = vod.start(1);
      end = vod.end(1);
    }
    long number = Digits.value(path, start, end);
    boolean padded = end - start >= 5 && path.charAt(start) == '0';
    MediaName name =
        number < 0
            ? null
            : numbered(
                path.substring(0, start),
                path.substring(end),
                segment || segmented || padded,
                padded);
    return name != null ? name.numbered(number, "") : wholeFile(path);
  }

  private static MediaName wholeFile(String path) {
    return new MediaName(Packagers.withoutRoot(path), "", false, MediaName.WHOLE_FILE, 0);
  }

  private @Nullable MediaName numbered(
      String prefix, String suffix, boolean certain, boolean padded) {
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    return remembered
        .computeIfAbsent(
            prefix + (padded ? '\0' : certain ? '\1' : '\2') + suffix,
            unused -> {
              int slash = prefix.lastIndexOf('/');
              String stem = prefix.substring(slash + 1);
              return certain || Packagers.namesSegment(stem)
                  ? Optional.of(
                      Packagers.name(prefix.substring(0, Math.max(0, slash)), stem, suffix, padded))
                  : Optional.empty();
            })
        .orElse(null);
  }
}
