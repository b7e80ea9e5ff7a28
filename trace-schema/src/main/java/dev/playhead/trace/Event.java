package dev.playhead.trace;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An accepted log record. A number that the log does not give is NaN or null.
 *
 * @param viewer empty in a trace without viewers
 * @param fromSeconds where playback stood before a seek
 * @param durationSeconds of a viewing, or of a requested segment
 * @param playing whether playback runs after the event, where the format says so
 * @param firstSegment the number that the packager gives to a video's first segment
 * @param bytes the size of the body, or 0 where the log does not tell
 * @param segmentStep the usual step from one segment's number to the next, or 1 for ranges that are
 *     segments; 0 where the number is no position
 * @param variant a digest of what else tells the object from others of its video, rendition and
 *     segment; for a part of a segment, its number plus one
 * @param robot true for a crawler or a health check, and otherwise null
 * @param loggedKey tells apart the URLs of one object as they were logged; null for a plain one
 * @param advisedKey the same, without what the log proves to be tokens and aliases
 * @param urlKey a digest of the host and the URL, less what is proved not to select the content
 * @param spelling a trace of those parts, with flags
 * @param recordId a digest of the record's own id, by which repeats are known
 * @param advertisement true for one, false for a title of which they replace parts, and else null
 * @param address a keyed hash of the client's, which several viewers may share
 * @param agent the player, the system and the device, with a semicolon and a space between them
 */
public record Event(
    long timeMicros,
    String viewer,
    String video,
    Action action,
    double positionSeconds,
    double fromSeconds,
    double rate,
    double durationSeconds,
    @Nullable Boolean playing,
    double lengthSeconds,
    double bitrate,
    @Nullable String title,
    @Nullable String logSession,
    @Nullable String server,
    @Nullable String rendition,
    @Nullable Long segment,
    @Nullable Integer firstSegment,
    @Nullable Boolean audio,
    @Nullable Long rangeStart,
    @Nullable Long bytes,
    @Nullable Integer status,
    @Nullable Boolean cacheHit,
    @Nullable Long recordId,
    String format,
    int input,
    long line,
    @Nullable Long segmentStep,
    @Nullable Boolean live,
    @Nullable Long variant,
    @Nullable String course,
    @Nullable Boolean stall,
    @Nullable Boolean startup,
    @Nullable Boolean robot,
    @Nullable Integer loggedKey,
    @Nullable Integer advisedKey,
    @Nullable Long urlKey,
    @Nullable Long spelling,
    @Nullable Long sentBytes,
    double elapsedSeconds,
    @Nullable String cacheStatus,
    @Nullable Boolean advertisement,
    @Nullable String address,
    @Nullable String agent) {
  /** The video of all requests of cache traces. */
  public static final String TRACE = "trace";

  /** No video's name ends in a NUL and a number. */
  private static final List<String> TRACE_UNITS =
      IntStream.range(0, 256).mapToObj(unit -> TRACE + '\0' + unit).toList();

  private static final List<String> OTHER_UNITS =
      IntStream.range(0, 32).mapToObj(unit -> "\0" + unit).toList();
  private static final long OTHER_UNIT_MICROS = 3600 * Micros.PER_SECOND;

  /** No position or duration exceeds thirty days. */
  public static final double LONGEST_SECONDS = 2_592_000;

  private static final int MOST_PARTS = 1000;

  /** The part of a request's event that is the reading of its URL. */
  public record Name(
      String video,
      @Nullable String rendition,
      @Nullable Long segment,
      @Nullable Integer firstSegment,
      @Nullable Boolean audio,
      @Nullable Long segmentStep,
      @Nullable Boolean live,
      @Nullable Long variant,
      double durationSeconds,
      @Nullable Boolean advertisement)
      implements Serializable {
    public Name numbered(@Nullable Long number) {
      return new Name(
          video,
          rendition,
          number,
          firstSegment,
          audio,
          segmentStep,
          live,
          variant,
          durationSeconds,
          advertisement);
    }
  }

  public Name name() {
    return new Name(
        video,
        rendition,
        segment,
        firstSegment,
        audio,
        segmentStep,
        live,
        variant,
        durationSeconds,
        advertisement);
  }

  /** The same request, read otherwise. */
  public Event read(Name name) {
    return new Event(
        timeMicros,
        viewer,
        name.video,
        action,
        positionSeconds,
        fromSeconds,
        rate,
        name.durationSeconds,
        playing,
        lengthSeconds,
        bitrate,
        title,
        logSession,
        server,
        name.rendition,
        name.segment,
        name.firstSegment,
        name.audio,
        rangeStart,
        bytes,
        status,
        cacheHit,
        recordId,
        format,
        input,
        line,
        name.segmentStep,
        name.live,
        name.variant,
        course,
        stall,
        startup,
        robot,
        loggedKey,
        advisedKey,
        urlKey,
        spelling,
        sentBytes,
        elapsedSeconds,
        cacheStatus,
        name.advertisement,
        address,
        agent);
  }

  /** That of a part of a segment, which no digest has. */
  public static long variantOfPart(long part) {
    return 1 + part % MOST_PARTS;
  }

  public static boolean isVariantOfPart(long variant) {
    return variant > 0 && variant <= MOST_PARTS;
  }

  /** Players of these formats log one jump as several events, in either order. */
  public boolean isLoose() {
    return format.equals("edx") || format.equals("xapi");
  }

  /** A cache trace names objects alone. */
  public boolean isOfTrace() {
    return viewer.isEmpty() && status == null;
  }

  /** Whether it stands for an {@link OtherRequest}. */
  public boolean isOther() {
    return video.isEmpty();
  }

  /**
   * The events that are worked out together: those of a video. A trace's have no bearing on other
   * objects, and other requests none on other times, so both are dealt out to several units.
   */
  public String unit() {
    if (isOther()) {
      return OTHER_UNITS.get((int) (timeMicros / OTHER_UNIT_MICROS % OTHER_UNITS.size()));
    }
    return isOfTrace()
        ? TRACE_UNITS.get(Math.floorMod(Digests.mix(place()), TRACE_UNITS.size()))
        : video;
  }

  /** The video of a unit's events. */
  public static String videoOf(String unit) {
    int mark = unit.lastIndexOf('\0');
    return mark >= 0 && (TRACE_UNITS.contains(unit) || OTHER_UNITS.contains(unit))
        ? unit.substring(0, mark)
        : unit;
  }

  /** Whether it can be part of a session. */
  public boolean hasAudience() {
    return !viewer.isEmpty() && robot == null && !Boolean.TRUE.equals(advertisement);
  }

  /** Whose sessions it belongs to. No other client's events bear on them. */
  public String client() {
    return action == Action.REQUEST && logSession != null ? logSession : viewer;
  }

  /** Orders events of one time. Within a second a CDN's rows are in no order, so segments tell. */
  public long place() {
    return segment != null ? segment : Objects.requireNonNullElse(rangeStart, 0L);
  }

  /** When it was over, which is the time that most servers log. */
  public long endMicros() {
    return timeMicros + (elapsedSeconds > 0 ? Micros.of(elapsedSeconds) : 0);
  }

  /** Its input and line as one number, which orders events of one time and place. */
  public long origin() {
    return origin(input, line);
  }

  public static long origin(int input, long line) {
    return (long) input << 40 | line;
  }

  /** Whether the two say the same, wherever they were logged. */
  public boolean repeats(Event other) {
    return timeMicros == other.timeMicros
        && action == other.action
        && viewer.equals(other.viewer)
        && Objects.equals(logSession, other.logSession)
        && Double.compare(positionSeconds, other.positionSeconds) == 0
        && Double.compare(fromSeconds, other.fromSeconds) == 0
        && Double.compare(rate, other.rate) == 0
        && Double.compare(durationSeconds, other.durationSeconds) == 0;
  }

  /** What two exports of one record share, among a client's events on a video at one time. */
  public List<?> content() {
    return Arrays.asList(
        action,
        viewer,
        logSession,
        positionSeconds,
        fromSeconds,
        rate,
        action == Action.REQUEST ? null : durationSeconds,
        server,
        rendition,
        segment,
        variant,
        rangeStart,
        bytes,
        status,
        cacheHit);
  }
}
