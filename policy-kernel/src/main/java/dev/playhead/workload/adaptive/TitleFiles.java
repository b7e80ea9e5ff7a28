package dev.playhead.workload.adaptive;

import dev.playhead.trace.Digests;
import dev.playhead.workload.adaptive.LoggedRequest.Kind;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A title's playlists and segments, at one client's URLs. Their sizes are the same for all. */
final class TitleFiles {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final int PLAYLIST_HEADER_BYTES = 120;
  private static final int BYTES_PER_VARIANT = 130;
  private static final int BYTES_PER_ENTRY = 40;
  private static final int LIVE_ENTRIES = 6;
  private static final long INIT_BYTES = 800;

  /** How far a segment's size strays from what its scene explains. */
  private static final double ENCODER_NOISE = 0.03;

  private final String name;
  private final int rank;
  private final long seed;
  private final Timeline timeline;
  private final Packaging packaging;
  private final UrlLayout urls;
  private final Client client;
  private final Map<Encoding, long[]> offsets = new HashMap<>();

  TitleFiles(
      String name,
      int rank,
      long seed,
      Timeline timeline,
      Packaging packaging,
      UrlLayout urls,
      Client client) {
    this.name = name;
    this.rank = rank;
    this.seed = seed;
    this.timeline = timeline;
    this.packaging = packaging;
    this.urls = urls;
    this.client = client;
  }

  Optional<Resource> master() {
    long bytes = PLAYLIST_HEADER_BYTES + (long) BYTES_PER_VARIANT * packaging.renditions();
    return Optional.ofNullable(urls.master()).map(url -> whole(Kind.MASTER, url, null, bytes));
  }

  Optional<Resource> playlist(Encoding rendition) {
    long bytes =
        PLAYLIST_HEADER_BYTES
            + BYTES_PER_ENTRY * (timeline.isLive() ? LIVE_ENTRIES : timeline.segments());
    return Optional.ofNullable(urls.playlist())
        .map(url -> whole(Kind.PLAYLIST, url, rendition, bytes));
  }

  Optional<Resource> init(Encoding rendition) {
    long bytes = initBytes(rendition);
    return isOneFile()
        ? Optional.of(resource(Kind.INIT, media(rendition), rendition, 0, range(0, bytes), bytes))
        : Optional.ofNullable(urls.init()).map(url -> whole(Kind.INIT, url, rendition, bytes));
  }

  Resource segment(Encoding rendition, long segment) {
    long bytes = segmentBytes(rendition, segment);
    String range =
        isOneFile()
            ? range(offsets.computeIfAbsent(rendition, this::offsets)[(int) segment], bytes)
            : null;
    Kind kind = rendition.audio() ? Kind.AUDIO : Kind.VIDEO;
    return resource(kind, media(rendition), rendition, segment, range, bytes);
  }

  private Resource whole(Kind kind, UrlTemplate url, @Nullable Encoding rendition, long bytes) {
    return resource(kind, url, rendition, 0, null, bytes);
  }

  private Resource resource(
      Kind kind,
      UrlTemplate url,
      @Nullable Encoding rendition,
      long segment,
      @Nullable String range,
      long bytes) {
    Encoding named = rendition == null ? packaging.ladder().get(0) : rendition;
    Function<UrlField, String> values = field -> value(field, named, segment);
    long restarts = timeline.restarts(segment);
    return new Resource(
        kind,
        url.url(values),
        range,
        url.object(values)
            + (range == null ? "" : "#" + range)
            + (restarts == 0 ? "" : "#restart=" + restarts),
        bytes,
        rendition,
        kind.isSegment() ? timeline.startSeconds(segment) : Double.NaN,
        kind.isSegment() ? timeline.seconds(segment) : Double.NaN);
  }

  private String value(UrlField field, Encoding rendition, long segment) {
    return switch (field) {
      case TITLE -> name;
      case TITLE_NUMBER -> Integer.toString(rank);
      case TITLE_HASH -> HexFormat.of().toHexDigits(seed);
      case RENDITION -> rendition.name();
      case RENDITION_NUMBER -> Integer.toString(rendition.number());
      case BITRATE -> Long.toString(rendition.bitrate());
      case KBPS -> Long.toString(rendition.bitrate() / 1000);
      case TRACK -> rendition.audio() ? "audio" : "video";
      case NUMBER -> Long.toString(timeline.number(segment));
      case TICKS -> Long.toString(timeline.ticks(segment, rendition.timescale()));
      case CLOCK -> Long.toString(timeline.epochMillis(segment) / 1000);
      case CLOCK_MS -> Long.toString(timeline.epochMillis(segment));
      case DATE -> DATE.format(Instant.ofEpochMilli(timeline.epochMillis(segment)));
      case TOKEN -> client.token();
      case SESSION -> client.session();
      case EXPIRES -> client.expires();
      case SERVER -> client.server();
    };
  }

  private UrlTemplate media(Encoding rendition) {
    return rendition.audio() ? urls.audio() : urls.segment();
  }

  private boolean isOneFile() {
    return packaging.byteRanges() && !timeline.isLive();
  }

  /** A busy scene is large in every rendition, so their sizes keep a ratio. */
  private long segmentBytes(Encoding rendition, long segment) {
    double scene =
        rendition.audio() ? 1 : 1 + packaging.sizeSpread() * Timeline.noise(~seed, segment);
    double noise = 1 + ENCODER_NOISE * Timeline.noise(renditionSeed(rendition), segment);
    return Math.max(
        1, Math.round(rendition.bitrate() / 8.0 * timeline.seconds(segment) * scene * noise));
  }

  private long initBytes(Encoding rendition) {
    return INIT_BYTES + Math.floorMod(renditionSeed(rendition), 100);
  }

  private long renditionSeed(Encoding rendition) {
    return Digests.mix(seed + 1, rendition.number());
  }

  private long[] offsets(Encoding rendition) {
    long[] starts = new long[(int) timeline.segments()];
    starts[0] = initBytes(rendition);
    for (int i = 1; i < starts.length; i++) {
      starts[i] = starts[i - 1] + segmentBytes(rendition, i - 1);
    }
    return starts;
  }

  private static String range(long offset, long bytes) {
    return "bytes=" + offset + "-" + (offset + bytes - 1);
  }
}
