package dev.playhead.advise.stock;

import static java.util.stream.Collectors.joining;

import dev.playhead.media.MediaName;
import dev.playhead.objects.FileKinds;
import dev.playhead.trace.Units;
import dev.playhead.workspace.UrlCensus;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How Traffic Server's plugin gets from a segment's path to the next one's: it counts up a number
 * in the file's name. Each pattern is tried on a URL of the log, and kept only if it gives the next
 * segment.
 *
 * @param regexes their second group is what is counted up
 * @param share of the requests for segments that they serve
 * @param refusal why there are none, or empty
 */
public record PrefetchPatterns(List<String> regexes, double share, String refusal) {
  /**
   * The digits that change when one is added. Counting up only those keeps leading zeros at any
   * width.
   */
  private static final String CHANGING_DIGITS = "^(.*?)([0-8]9*|9+)";

  private static final String LETTERS = "[-_.=()a-zA-Z]";
  private static final int MOST_LATER_NUMBERS = 4;

  /** With {@code signedOneByOne}, a token is good for only one URL. */
  public static PrefetchPatterns of(UrlCensus census, boolean signedOneByOne) {
    if (signedOneByOne) {
      return new PrefetchPatterns(
          List.of(),
          0,
          "Each URL has a token of its own, so a server cannot ask for the next segment.");
    }
    List<String> regexes = new ArrayList<>();
    long served = 0;
    long segments = census.count(UrlCensus.Count.REQUESTS);
    for (UrlExample example : UrlExample.of(census)) {
      String ending = FileKinds.extension(example.path());
      if (example.layout().numbering().step() == 0
          || example.name().segment() == MediaName.WHOLE_FILE) {
        segments -= example.requests();
      } else if (example.layout().numbering().step() == 1 && ending.matches("[a-z0-9]+")) {
        for (int later = 0; later <= MOST_LATER_NUMBERS && !serve(regexes, example); later++) {
          // The plugin takes the first that matches, so a new one must not come before those of
          // busier layouts.
          regexes.add(
              CHANGING_DIGITS
                  + "("
                  + (LETTERS + "+[0-9]+").repeat(later)
                  + LETTERS
                  + "*[.]"
                  + ending
                  + ")$");
          if (!serve(regexes, example)) {
            regexes.remove(regexes.size() - 1);
          }
        }
        served += serve(regexes, example) ? example.requests() : 0;
      }
    }
    return new PrefetchPatterns(
        regexes,
        (double) served / Math.max(1, segments),
        regexes.isEmpty()
            ? "The log shows no number in the segments' names that rises by one, which is what"
                + " Traffic Server's plugin needs."
            : "");
  }

  /** What the operator has to know. */
  public List<String> caveats() {
    return !refusal.isEmpty()
        ? List.of(refusal + " So no settings for prefetching are given.")
        : share < 0.95
            ? List.of(
                "The plugin can count up in only "
                    + Units.formatPercent(share)
                    + " of the requests for segments, and the prediction is for all.")
            : List.of();
  }

  /** For the end of a rule in remap.config. */
  String arguments(long segments) {
    return "@plugin=prefetch.so @pparam=--front=true @pparam=--fetch-policy=simple"
        + " @pparam=--fetch-count="
        + segments
        + regexes.stream()
            .map(regex -> " @pparam=--fetch-path-pattern=/" + regex + "/$1{$2+1}$3/")
            .collect(joining());
  }

  private static boolean serve(List<String> regexes, UrlExample example) {
    return regexes.stream()
        .map(regex -> Pattern.compile(regex).matcher(example.path()))
        .filter(Matcher::matches)
        .findFirst()
        .filter(
            path ->
                example.isFollowedBy(
                    path.group(1)
                        + new BigInteger(path.group(2)).add(BigInteger.ONE)
                        + path.group(3)))
        .isPresent();
  }
}
