package dev.playhead.media;

import dev.playhead.objects.FileKinds;
import dev.playhead.objects.Urls;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits the path of a segment, its number taken out, into video and rendition by packagers'
 * habits.
 */
public final class Packagers {
  private static final String QUALITY =
      "\\d{3,4}[pi]\\d{0,2}|\\d{3,4}x\\d{3,4}|[av]?\\d{2,6}k(?:bps|bit)?";
  private static final Pattern QUALITY_WORD =
      Pattern.compile(
          "(?i)(?:^|[-_.])(?:"
              + QUALITY
              + "|(?:video|audio)(?:_[a-z]{2,3})?=\\d+|audio|video)(?=$|[-_.])");
  private static final Pattern RENDITION_FOLDERS =
      Pattern.compile(
          "(?i)(?:/video/(?:avc|hev|hvc|av0|vp0)[^/]*(?:/\\d+)?|/audio/[a-z]{2,3}(?:/(?:mp4a|ac-3|ec-3|opus)[^/]*)?(?:/\\d+)?"
              + "|/(?:[^/]*[-_])?(?:"
              + QUALITY
              + ")|/(?:media-|stream_?|variant_?|rendition_?|level_?)\\d+|/audio(?:[-_][^/]*)?|(?<=.)/(?:video|low|mid|medium|high|sd|hd)|(?<=\\.isml?)/dash){1,3}$");
  private static final Pattern GENERIC =
      Pattern.compile(
          "(?i)(?:(?:seg|segment|chunk|frag|fragment|media|out|output|index|playlist|master|main|filesequence|data|part|stream|file|video|audio)(?:[-_]?(?:stream|b)?[-_]?\\d+)?[-_.]?){0,3}");
  private static final Pattern TRAILING_GENERIC =
      Pattern.compile("(?i)[-_.](?:seg|segment|chunk|frag|fragment)$");
  private static final Pattern AUDIO =
      Pattern.compile("(?i)(?<![a-z])audio|(?:^|[-_/])a\\d+k|#(?:-f\\d+)?-a\\d");
  private static final Set<String> AUDIO_ENDINGS =
      Set.of("aac", "m4a", "cmfa", "ac3", "ec3", "mp3");
  private static final Pattern COUNTS_FROM_ONE =
      Pattern.compile("#-[fva]\\d|\\.isml?/|\\.(?:m4s|m4v|m4a|cmfv|cmfa|dash|mp4)$");

  /** It is long, and mixes its letters with digits, or capitals with small letters throughout. */
  private static final Pattern ID =
      Pattern.compile("(?=[\\w-]{12,}$)(?:(?:\\D*+\\d++){3}|(?:[^A-Z]*+[A-Z]++){4}).*");

  private Packagers() {}

  /** The stem is the file's name before the number, the suffix what follows it. */
  static MediaName name(String folder, String stem, String suffix, boolean padded) {
    Matcher folders = RENDITION_FOLDERS.matcher(folder);
    String home = folders.find() ? folder.substring(0, folders.start()) : folder;
    String rendition = (folder.substring(home.length()) + "/" + stem + "#" + suffix).substring(1);
    String bare = trim(stem);
    String title =
        TRAILING_GENERIC.matcher(trim(QUALITY_WORD.matcher(bare).replaceAll(""))).replaceFirst("");
    String parent = home.substring(home.lastIndexOf('/') + 1);
    boolean namedByFolder =
        GENERIC.matcher(title).matches()
            || folder.endsWith("/" + bare)
            || parent.equals(title)
            || parent.startsWith(title + ".");
    String video = namedByFolder ? home : home + "/" + title;
    boolean fromOne =
        COUNTS_FROM_ONE.matcher(home + "/" + rendition).find() || (padded && hasQuality(bare));

    return new MediaName(
        video.isEmpty() ? "/" : withoutRoot(video),
        rendition,
        namesAudio(rendition),
        0,
        fromOne ? 1 : 0);
  }

  /** Whether a part of a URL is a usual name for a quality, such as 720p. */
  public static boolean namesQuality(String word) {
    return QUALITY_WORD.matcher(word).matches();
  }

  /** Whether it is a name that a machine has made up. */
  public static boolean isId(String word) {
    return ID.matcher(word).matches() && !QUALITY_WORD.matcher(word).find();
  }

  /** Whether it is a word such as "segment", which names no title. */
  public static boolean isGeneric(String word) {
    return GENERIC.matcher(word).matches();
  }

  public static boolean namesAudio(String rendition) {
    return (AUDIO.matcher(rendition).find() || endsLikeAudio(rendition))
        && !rendition.contains("video=");
  }

  static boolean endsLikeAudio(String url) {
    return AUDIO_ENDINGS.contains(FileKinds.extension(url.substring(0, Urls.queryMark(url))));
  }

  /** Whether a numbered MP4 is a segment rather than, say, lecture 12. */
  static boolean namesSegment(String stem) {
    return trim(stem).matches("(?i)(.*[-_])?(seg|segment|chunk|frag|fragment)(-stream\\d+)?")
        || hasQuality(trim(stem));
  }

  static String withoutRoot(String path) {
    return path.startsWith("/") && path.length() > 1 ? path.substring(1) : path;
  }

  private static boolean hasQuality(String stem) {
    return !stem.matches("(?i)video|audio") && QUALITY_WORD.matcher(stem).find();
  }

  private static String trim(String text) {
    return text.replaceAll("^[-_.]+|[-_.]$", "");
  }
}
