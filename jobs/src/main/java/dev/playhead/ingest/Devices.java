package dev.playhead.ingest;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import ua_parser.Parser;

/**
 * Describes a user agent by its player, its system and its device, with the rules of the ua-parser
 * project. A log has few distinct agents, so a process looks at each once.
 */
final class Devices {
  /** The rules take the libraries that fetch video for browsers, or for nothing. */
  private static final Pattern PLAYERS =
      Pattern.compile(
          "AppleCoreMedia|ExoPlayer|AndroidXMedia3|stagefright|Lavf|VLC|libmpv|Kodi|GStreamer|yt-dlp");

  private static final int LONGEST_AGENT = 400;
  private static final int LONGEST_NAME = 40;
  private static final int MOST_REMEMBERED = 100_000;
  private static final Parser RULES = new Parser();
  private static final Map<String, String> KNOWN = new ConcurrentHashMap<>();

  private Devices() {}

  /** As in {@code Chrome; Windows; Other}. */
  static String describe(String agent) {
    if (KNOWN.size() >= MOST_REMEMBERED) {
      KNOWN.clear();
    }
    return KNOWN.computeIfAbsent(StringUtils.left(agent, LONGEST_AGENT), Devices::parse);
  }

  private static String parse(String agent) {
    Matcher player = PLAYERS.matcher(agent);
    return Stream.of(
            player.find() ? player.group() : RULES.parseUserAgent(agent).family,
            RULES.parseOS(agent).family,
            RULES.parseDevice(agent).family)
        .map(name -> StringUtils.left(name.replace(';', ' '), LONGEST_NAME))
        .collect(joining("; "));
  }
}
