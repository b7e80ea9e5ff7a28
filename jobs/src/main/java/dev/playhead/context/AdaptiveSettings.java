package dev.playhead.context;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import dev.playhead.api.InputException;
import dev.playhead.trace.Units;
import dev.playhead.workload.Distribution;
import dev.playhead.workload.Workload;
import dev.playhead.workload.adaptive.AdaptiveWorkload;
import dev.playhead.workload.adaptive.Encoding;
import dev.playhead.workload.adaptive.LineFormat;
import dev.playhead.workload.adaptive.LiveChannels;
import dev.playhead.workload.adaptive.Packaging;
import dev.playhead.workload.adaptive.Players;
import dev.playhead.workload.adaptive.UrlField.Role;
import dev.playhead.workload.adaptive.UrlLayout;
import dev.playhead.workload.adaptive.UrlTemplate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The keys of a workload file that describe the service and its players, checked. */
final class AdaptiveSettings {
  private static final Set<String> OPTIONAL_KEYS =
      Set.of(
          "stream.names",
          "stream.audio",
          "stream.audio-timescale",
          "players.addresses",
          "live.channels",
          "live.restart",
          "log.format");
  private static final Pattern URL_KEY =
      Pattern.compile("(live\\.)?urls\\.(segment|audio|master|playlist|init)");
  private static final Config DEFAULTS =
      ConfigFactory.parseString(
          """
          stream {
            ladder = [800kbit, 2.4Mbit, 5Mbit], segment = 6s, uneven = 0, size-spread = 30%
            first-number = 0, timescale = 90000, byte-ranges = false
          }
          players {
            buffer = "uniform(12, 60)", back-buffer = 30s
            bandwidth = "lognormal(2.3, 0.7)", variation = 30%, aborts = 0
          }
          live.delay = 3
          """);
  private static final Config DEFAULT_URLS =
      ConfigFactory.parseString(
          """
          urls.master = "/hls/{title}/master.m3u8"
          urls.playlist = "/hls/{title}/{rendition}/index.m3u8"
          urls.segment = "/hls/{title}/{rendition}/seg-{number}.ts"
          """);
  private static final String ONE_FILE = "/hls/{title}/{rendition}/media.mp4";
  private static final String AUDIO = "audio";

  private final Config stated;
  private final Settings file;

  private AdaptiveSettings(Config stated) {
    this.stated = stated;
    file = new Settings(stated.withFallback(DEFAULTS));
  }

  static boolean isKey(String key) {
    return OPTIONAL_KEYS.contains(key)
        || URL_KEY.matcher(key).matches()
        || DEFAULTS.entrySet().stream().anyMatch(entry -> entry.getKey().equals(key));
  }

  static AdaptiveWorkload read(Config stated, Workload viewers) {
    return new AdaptiveSettings(stated).workload(viewers);
  }

  private AdaptiveWorkload workload(Workload viewers) {
    Packaging packaging = packaging();
    int titles = viewers.videos().count();
    int channels = stated.hasPath("live") ? file.integer("live.channels", 1, titles) : 0;
    boolean ranges = packaging.byteRanges() && channels < titles;
    boolean apart = stated.hasPath("live.urls");
    if (ranges && channels > 0 && !apart) {
      throw new InputException(
          "stream.byte-ranges makes a rendition one file, so live channels need live.urls.");
    }
    UrlLayout urls = layout("urls", packaging, apart ? titles - channels : titles, ranges);
    LiveChannels live =
        channels == 0
            ? null
            : new LiveChannels(
                channels,
                layout(apart ? "live.urls" : "urls", packaging, apart ? channels : titles, false),
                file.integer("live.delay", 1, 100),
                file.has("live.restart") ? file.seconds("live.restart") : 0);
    boolean needsJson = ranges || urls.hasHost() || (live != null && live.urls().hasHost());
    LineFormat format =
        file.has("log.format")
            ? file.get("log.format", AdaptiveSettings::format)
            : needsJson ? LineFormat.JSON : LineFormat.COMBINED;
    return new AdaptiveWorkload(viewers, packaging, urls, players(), live, format);
  }

  private Packaging packaging() {
    int timescale = file.integer("stream.timescale", 1, 1_000_000_000);
    List<Encoding> ladder = ladder(timescale);
    double uneven = share("stream.uneven", 0.9);
    return new Packaging(
        ladder,
        file.has("stream.audio") ? audio(ladder, timescale) : null,
        file.get("stream.segment", text -> segmentSeconds(text, uneven)),
        uneven,
        share("stream.size-spread", 0.9),
        file.integer("stream.first-number", 0, Integer.MAX_VALUE),
        file.flag("stream.byte-ranges"));
  }

  private List<Encoding> ladder(int timescale) {
    List<Long> bitrates = new ArrayList<>();
    file.list(
        "stream.ladder",
        text -> {
          long bitrate = Math.round(RuleSettings.bitrate(text));
          if (!bitrates.isEmpty() && bitrate / 1000 <= bitrates.get(bitrates.size() - 1) / 1000) {
            throw new InputException("the bitrates must rise, and " + text + " does not.");
          }
          return bitrates.add(bitrate);
        });
    List<String> names =
        file.has("stream.names")
            ? names(bitrates.size())
            : bitrates.stream().map(bitrate -> bitrate / 1000 + "k").toList();
    List<Encoding> ladder = new ArrayList<>();
    for (int rung = 0; rung < bitrates.size(); rung++) {
      ladder.add(new Encoding(rung, names.get(rung), bitrates.get(rung), timescale, false));
    }
    return List.copyOf(ladder);
  }

  private List<String> names(int rungs) {
    int given = file.list("stream.names").size();
    Set<String> taken = new HashSet<>(Set.of(AUDIO));
    return file.list(
        "stream.names",
        name -> {
          if (given != rungs) {
            throw new InputException(
                "give one for each of stream.ladder's " + rungs + " bitrates.");
          }
          if (!name.matches("[\\w.=-]+") || !taken.add(name)) {
            throw new InputException(
                "'"
                    + name
                    + "' cannot be a name. Use letters, digits and _ . = -, no name twice, and not"
                    + " 'audio'.");
          }
          return name;
        });
  }

  private Encoding audio(List<Encoding> ladder, int videoTimescale) {
    int timescale =
        file.has("stream.audio-timescale")
            ? file.integer("stream.audio-timescale", 1, 1_000_000_000)
            : videoTimescale;
    return file.get(
        "stream.audio",
        text -> {
          long bitrate = Math.round(RuleSettings.bitrate(text));
          if (ladder.stream().anyMatch(rung -> rung.bitrate() / 1000 == bitrate / 1000)) {
            throw new InputException("it must differ from the bitrates of stream.ladder.");
          }
          return new Encoding(ladder.size(), AUDIO, bitrate, timescale, true);
        });
  }

  private Players players() {
    return new Players(
        file.get("players.buffer", Distribution::parse),
        file.get("players.back-buffer", Units::seconds),
        file.get("players.bandwidth", Distribution::parse),
        file.share("players.variation"),
        file.share("players.aborts"),
        file.has("players.addresses") ? file.integer("players.addresses", 1, 100_000_000) : 0);
  }

  /** Refuses templates under which different files would have the same URL. */
  private UrlLayout layout(String block, Packaging packaging, int titles, boolean ranges) {
    Settings urls = stated.hasPath(block) ? file : defaultUrls(ranges);
    Function<String, UrlTemplate> ofTitle =
        text -> naming(UrlTemplate.parse(text), Role.TITLE, titles, "titles");
    Function<String, UrlTemplate> ofSegment =
        ofTitle.andThen(
            url ->
                ranges
                    ? url.without(Role.POSITION, "since stream.byte-ranges makes it one file")
                    : url.with(Role.POSITION, "to tell the segments apart"));
    Function<String, UrlTemplate> ofHeader =
        ofTitle.andThen(url -> url.without(Role.POSITION, "since it is no segment"));
    Function<String, UrlTemplate> ofRendition =
        ofHeader.andThen(url -> naming(url, Role.RENDITION, packaging.renditions(), "renditions"));

    if (ranges && urls.has(block + ".init")) {
      throw new InputException(
          block + ".init: with stream.byte-ranges, it is the start of the rendition's one file.");
    }
    if (packaging.audio() == null && urls.has(block + ".audio")) {
      throw new InputException(block + ".audio: it needs a bitrate in stream.audio.");
    }
    UrlTemplate audio = optional(urls, block + ".audio", ofSegment);
    int sharing = audio == null ? packaging.renditions() : packaging.ladder().size();
    UrlTemplate segment =
        urls.get(
            block + ".segment",
            ofSegment.andThen(url -> naming(url, Role.RENDITION, sharing, "renditions")));
    String whole = "since it lists all renditions";
    return new UrlLayout(
        segment,
        Objects.requireNonNullElse(audio, segment),
        optional(
            urls,
            block + ".master",
            ofHeader.andThen(url -> url.without(Role.RENDITION, whole).without(Role.TRACK, whole))),
        optional(urls, block + ".playlist", ofRendition),
        optional(urls, block + ".init", ofRendition));
  }

  private static Settings defaultUrls(boolean ranges) {
    return new Settings(
        ranges
            ? DEFAULT_URLS.withValue("urls.segment", ConfigValueFactory.fromAnyRef(ONE_FILE))
            : DEFAULT_URLS);
  }

  private static UrlTemplate naming(UrlTemplate url, Role role, int count, String things) {
    return count > 1 ? url.with(role, "to tell the " + things + " apart") : url;
  }

  private static @Nullable UrlTemplate optional(
      Settings urls, String key, Function<String, UrlTemplate> parser) {
    return urls.has(key) ? urls.get(key, parser) : null;
  }

  private double share(String key, double most) {
    return file.get(
        key,
        text -> {
          double share = Units.share(text);
          if (share > most) {
            throw new InputException("it can be at most " + Units.formatPercent(most) + ".");
          }
          return share;
        });
  }

  /** Shorter segments could share a second, and so a {@code {clock}} or a {@code {date}}. */
  private static double segmentSeconds(String text, double uneven) {
    double seconds = Units.seconds(text);
    if (seconds * (1 - uneven) < 1 || seconds > 600) {
      throw new InputException(
          "a segment lasts from 1 s to 10 min, also when stream.uneven shortens it.");
    }
    return seconds;
  }

  private static LineFormat format(String text) {
    return switch (text) {
      case "combined" -> LineFormat.COMBINED;
      case "timed" -> LineFormat.TIMED;
      case "json" -> LineFormat.JSON;
      default -> throw new InputException("'" + text + "' is not combined, timed or json.");
    };
  }
}
