package dev.playhead.media;

import dev.playhead.api.InputException;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digits;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Tells media from other files by their paths, and finds each one's video, rendition and number.
 */
public final class MediaNames {
  private static final Set<String> SEGMENTS =
      Set.of("ts", "m4s", "m2ts", "cmfv", "cmfa", "dash", "aac", "ac3", "ec3", "fmp4");
  private static final Set<String> FILES =
      Set.of("mp4", "m4v", "m4a", "webm", "mkv", "mov", "ogv", "flv", "wmv", "avi", "mpg", "mp3");
  private static final Pattern INIT =
      Pattern.compile("(?i)(?<![a-z])init(?:ialization)?(?![a-z])|=\\d+\\.dash$");
  private static final Pattern VOD_MODULE =
      Pattern.compile("(?:seg|fragment)-(\\d{1,18})-[fva]\\d");
  private static final Pattern WOWZA_SESSION = Pattern.compile("_w(\\d+)(?:_t(?:k|64)[^_]*)?");
  private static final int MOST_REMEMBERED = 100_000;

  private final @Nullable Pattern custom;
  private final Map<String, Optional<MediaName>> remembered = new HashMap<>();

  public MediaNames(String urlPattern) {
    try {
      custom = urlPattern.isEmpty() ? null : Pattern.compile(urlPattern);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          "--url-pattern is not a regular expression: " + e.getDescription() + ".", e);
    }
    if (custom != null && !urlPattern.contains("(?<video>")) {
      throw new InputException(
          "--url-pattern needs the group (?<video>...), and may have (?<rendition>...) and"
              + " (?<segment>...).");
    }
  }

  /** Null if the path is no media. {@code segmented} says that the player called it a segment. */
  public @Nullable MediaName of(String path, boolean segmented) {
    Matcher own = custom == null ? null : custom.matcher(path);
    if (own != null && own.find()) {
      return custom(own, path);
    }
    int slash = path.lastIndexOf('/');
    int dot = path.lastIndexOf('.');
    String extension = dot > slash ? path.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
    boolean segment = SEGMENTS.contains(extension);
    if (!segment && !FILES.contains(extension)) {
      return null;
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
      return name == null ? null : name.numbered(name.segment(), wowza.group(1));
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
    if (name != null) {
      return name.numbered(number, null);
    }
    return INIT.matcher(path.substring(slash + 1)).find()
        ? null
        : new MediaName(Packagers.withoutRoot(path), "", false, MediaName.WHOLE_FILE, 0, null);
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
              boolean isSegment =
                  (certain || Packagers.namesSegment(stem))
                      && !INIT.matcher(stem + "0" + suffix).find();
              return isSegment
                  ? Optional.of(
                      Packagers.name(prefix.substring(0, Math.max(0, slash)), stem, suffix, padded))
                  : Optional.empty();
            })
        .orElse(null);
  }

  private static MediaName custom(Matcher matcher, String path) {
    String pattern = matcher.pattern().pattern();
    String rendition = pattern.contains("(?<rendition>") ? matcher.group("rendition") : null;
    String segment = pattern.contains("(?<segment>") ? matcher.group("segment") : null;
    long number =
        segment == null ? MediaName.WHOLE_FILE : Digits.value(segment, 0, segment.length());
    if (segment != null && number < 0) {
      throw new BadLine("the segment that --url-pattern finds is not a number");
    }
    return new MediaName(
        Objects.requireNonNullElse(matcher.group("video"), path),
        Objects.requireNonNullElse(rendition, ""),
        rendition != null && rendition.contains("audio"),
        number,
        1,
        null);
  }
}
