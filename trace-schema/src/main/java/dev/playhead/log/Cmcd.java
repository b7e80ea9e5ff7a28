package dev.playhead.log;

import dev.playhead.objects.Urls;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Common Media Client Data (CTA-5004), which players add to a request's query.
 *
 * @param objectType {@code v}, {@code a} or {@code av} for media; others for playlists, keys and so
 *     on
 */
record Cmcd(
    @Nullable String session,
    @Nullable String content,
    @Nullable String objectType,
    double durationSeconds,
    double bitrate,
    double rate,
    @Nullable Boolean stall,
    @Nullable Boolean startup) {
  static final Cmcd NONE =
      new Cmcd(null, null, null, Double.NaN, Double.NaN, Double.NaN, null, null);

  private static final Pattern PARAMETER = Pattern.compile("(?:^|&)CMCD(?:=|%3[dD])([^&]*)");
  private static final Pattern ENCODED = Pattern.compile("%(25)?(3[dD]|22)");
  private static final Pattern PAIR =
      Pattern.compile(
          "(?<![^,=\"])([^,=\"]++)=(?:\"((?:[^\"\\\\]++|\\\\.){0,200}+)\"|\\(([^)]*)\\)|([^,]*))");

  static Cmcd parse(String query) {
    Matcher parameter = query.contains("CMCD") ? PARAMETER.matcher(query) : null;
    if (parameter == null || !parameter.find() || parameter.end() - parameter.start() > 8192) {
      return NONE;
    }
    String text = parameter.group(1);
    for (int pass = 0; pass < 3 && text.indexOf('"') < 0 && ENCODED.matcher(text).find(); pass++) {
      text = Urls.decode(text);
    }
    Map<String, String> values = new HashMap<>();
    for (Matcher pair = PAIR.matcher(text); pair.find(); ) {
      values.put(
          pair.group(1).strip(),
          pair.group(2) != null
              ? pair.group(2).replaceAll("\\\\(.)", "$1")
              : pair.group(3) != null ? firstOfList(pair.group(3)) : pair.group(4));
    }
    return new Cmcd(
        values.get("sid"),
        values.get("cid"),
        values.get("ot"),
        number(values, "d") / 1000,
        number(values, "br") * 1000,
        number(values, "pr"),
        flag(text, values, "bs"),
        flag(text, values, "su"));
  }

  boolean isMedia() {
    return objectType != null && Set.of("v", "a", "av").contains(objectType);
  }

  /** A key that is true stands alone. */
  private static boolean flag(String text, Map<String, String> values, String key) {
    return Set.of("true", "?1").contains(values.getOrDefault(key, ""))
        || ("," + text + ",").contains("," + key + ",");
  }

  private static double number(Map<String, String> values, String key) {
    return Numbers.POINT.number("CMCD " + key, values.get(key));
  }

  /** Version 2 writes lists, as in {@code (3000;v 128;a)}. */
  private static String firstOfList(String list) {
    return list.strip().split("[ ;+]", 2)[0];
  }
}
