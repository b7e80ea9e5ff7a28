package dev.playhead.trace;

import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An event as a parser fills it in. Its setters reject values that no player could have logged. */
public final class EventBuilder implements LineOutcome {

  public static final long YEAR_2100_MICROS = 4_102_444_800L * Micros.PER_SECOND;
  private static final int LONGEST_NAME = 2048;
  public static final long MOST_BYTES = 1L << 40;

  private final long timeMicros;
  private final String viewer;
  private final String video;
  private final Action action;
  private double position = Double.NaN;
  private double from = Double.NaN;
  private double rate = Double.NaN;
  private double duration = Double.NaN;
  private double length = Double.NaN;
  private double bitrate = Double.NaN;
  private @Nullable Boolean playing;
  private @Nullable String title;
  private @Nullable String session;
  private @Nullable String server;
  private @Nullable String rendition;
  private @Nullable Long segment;
  private @Nullable Integer firstSegment;
  private @Nullable Boolean audio;
  private @Nullable Long rangeStart;
  private @Nullable Long bytes;
  private @Nullable Integer status;
  private @Nullable Boolean cacheHit;
  private @Nullable Long recordId;
  private @Nullable Long segmentStep;
  private @Nullable Boolean live;
  private @Nullable Long variant;
  private @Nullable String course;
  private @Nullable Boolean stall;
  private @Nullable Boolean startup;
  private @Nullable Boolean robot;
  private @Nullable Integer loggedKey;
  private @Nullable Integer advisedKey;
  private @Nullable Long urlKey;
  private @Nullable Long spelling;
  private @Nullable Long sentBytes;
  private double elapsed = Double.NaN;
  private @Nullable String cacheStatus;
  private @Nullable String address;
  private @Nullable String agent;

  public EventBuilder(
      long timeMicros, @Nullable String viewer, @Nullable String video, Action action) {
    this(timeMicros, action, required("viewer", viewer), required("video", video));
  }

  private EventBuilder(long timeMicros, Action action, String viewer, String video) {
    if (timeMicros < 0 || timeMicros >= YEAR_2100_MICROS) {
      throw new BadLine("the time lies outside the years 1970 to 2099");
    }
    this.timeMicros = timeMicros;
    this.viewer = viewer;
    this.video = video;
    this.action = action;
  }

  /** A request of a cache trace, which has objects but neither viewers nor videos. */
  public static EventBuilder ofObject(long timeMicros, long object, long bytes) {
    EventBuilder draft = new EventBuilder(timeMicros, Action.REQUEST, "", Event.TRACE);
    draft.segment = object;
    return draft.bytes(bytes);
  }

  /** A request of an HTTP log, which need not name its client. */
  public static EventBuilder of(HttpRequest request, String viewer, String video) {
    EventBuilder event = ofFacts(request, viewer, required("video", video));
    event.stall = request.form().stall();
    event.startup = request.form().startup();
    return event.title(request.form().content()).rate(request.form().rate());
  }

  static EventBuilder of(OtherRequest request) {
    EventBuilder event =
        new EventBuilder(request.timeMicros(), Action.REQUEST, request.viewer(), "");
    event.status = request.status();
    event.sentBytes = request.sentBytes();
    event.elapsed = request.elapsedSeconds();
    event.cacheHit = request.cacheHit();
    event.cacheStatus = request.cacheStatus();
    event.robot = request.robot();
    event.address = request.address();
    event.agent = request.agent();
    return event
        .server(request.server())
        .session(request.logSession())
        .other(request.kind(), request.urlKey())
        .failedFor(request.video(), request.rendition());
  }

  /** A line that is no served request for media. */
  public static EventBuilder ofOther(HttpRequest request, String viewer, String kind, long urlKey) {
    return ofFacts(request, viewer, "").session(request.form().session()).other(kind, urlKey);
  }

  private static EventBuilder ofFacts(HttpRequest request, String viewer, String video) {
    EventBuilder event =
        new EventBuilder(
            request.startMicros(),
            Action.REQUEST,
            Objects.requireNonNullElse(optional("viewer", viewer), ""),
            video);
    event.status = request.form().status();
    event.sentBytes = request.sent() == HttpRequest.UNKNOWN ? null : request.sent();
    event.elapsed =
        request.elapsedMicros() == HttpRequest.UNKNOWN
            ? Double.NaN
            : Micros.toSeconds(request.elapsedMicros());
    event.cacheHit = request.form().cacheHit();
    event.cacheStatus = request.form().cacheStatus();
    event.robot = request.form().robot() ? true : null;
    event.address = request.form().address();
    event.agent = request.form().agent();
    return event.server(request.form().server());
  }

  /** Copies are known by the fields that hold a reading, so those get what stands in for one. */
  private EventBuilder other(String kind, long key) {
    urlKey = key;
    variant = key;
    bytes = sentBytes;
    rendition = kind;
    return this;
  }

  /**
   * What an {@link OtherRequest} for media asked for. It travels in two fields that such a line has
   * no use for.
   */
  public EventBuilder failedFor(@Nullable String ofVideo, @Nullable String ofRendition) {
    return title(ofVideo).course(ofRendition);
  }

  public long timeMicros() {
    return timeMicros;
  }

  public String viewer() {
    return viewer;
  }

  public @Nullable String session() {
    return session;
  }

  public String video() {
    return video;
  }

  public @Nullable String server() {
    return server;
  }

  public EventBuilder course(@Nullable String value) {
    course = optional("course", value);
    return this;
  }

  public EventBuilder position(double seconds) {
    position = inVideo("position", seconds);
    return this;
  }

  public EventBuilder from(double seconds) {
    from = inVideo("position", seconds);
    return this;
  }

  public EventBuilder duration(double seconds) {
    duration = inVideo("duration", seconds);
    return this;
  }

  /** Players log a length of 0 until they know it, and any length at all for a live stream. */
  public EventBuilder length(double seconds) {
    length = seconds > 0 && seconds <= Event.LONGEST_SECONDS ? seconds : Double.NaN;
    return this;
  }

  public EventBuilder rate(double times) {
    if (Math.abs(times) > 128 || (times != 0 && Math.abs(times) < 1 / 32.0)) {
      throw BadLine.of("rate", Double.toString(times), "is no playback rate");
    }
    rate = times == 0 ? Double.NaN : times;
    return this;
  }

  public EventBuilder bitrate(double bitsPerSecond) {
    if (bitsPerSecond < 0 || bitsPerSecond > 1e11) {
      throw BadLine.of("bitrate", Double.toString(bitsPerSecond), "is out of range");
    }
    bitrate = bitsPerSecond == 0 ? Double.NaN : bitsPerSecond;
    return this;
  }

  public EventBuilder playing(boolean value) {
    playing = value;
    return this;
  }

  public EventBuilder title(@Nullable String value) {
    title = optional("title", value);
    return this;
  }

  public EventBuilder session(@Nullable String value) {
    session = optional("session", value);
    return this;
  }

  public EventBuilder server(@Nullable String value) {
    server = optional("server", value);
    return this;
  }

  public EventBuilder rendition(String value, @Nullable Boolean isAudio) {
    rendition = optional("rendition", value);
    audio = isAudio;
    return this;
  }

  public EventBuilder segment(long number, int first) {
    segment = number;
    firstSegment = first;
    return this;
  }

  public EventBuilder numbering(long step, boolean isLive) {
    segmentStep = step;
    live = isLive;
    return this;
  }

  public EventBuilder variant(long digest) {
    variant = digest == 0 ? null : digest;
    return this;
  }

  public EventBuilder object(long key, long urlSpelling) {
    urlKey = key;
    spelling = urlSpelling;
    return this;
  }

  public EventBuilder keys(@Nullable Integer logged, @Nullable Integer advised) {
    loggedKey = logged;
    advisedKey = advised;
    return this;
  }

  public EventBuilder rangeStart(long offset) {
    rangeStart = inFile("range", offset);
    return this;
  }

  public EventBuilder bytes(long size) {
    bytes = inFile("size", size);
    return this;
  }

  public EventBuilder recordId(@Nullable String id) {
    recordId = id == null ? null : Digests.of(id);
    return this;
  }

  /** {@code conceal} replaces the ids of viewers and sessions. */
  public Event toEvent(String format, int input, long line, UnaryOperator<String> conceal) {
    return new Event(
        timeMicros,
        viewer.isEmpty() ? viewer : conceal.apply(viewer),
        video,
        action,
        position,
        from,
        rate,
        duration,
        playing,
        length,
        bitrate,
        title,
        session == null ? null : conceal.apply(session),
        server,
        rendition,
        segment,
        firstSegment,
        audio,
        rangeStart,
        bytes,
        status,
        cacheHit,
        recordId,
        format,
        input,
        line,
        segmentStep,
        live,
        variant,
        course,
        stall,
        startup,
        robot,
        loggedKey,
        advisedKey,
        urlKey,
        spelling,
        sentBytes,
        elapsed,
        cacheStatus,
        null,
        address,
        agent);
  }

  /** Players report a hair below zero at the start. */
  private static double inVideo(String field, double seconds) {
    if (seconds < -1 || seconds > Event.LONGEST_SECONDS) {
      throw BadLine.of(field, Double.toString(seconds), "is negative or longer than 30 days");
    }
    return Math.max(0, seconds);
  }

  private static long inFile(String field, long bytes) {
    if (bytes < 0 || bytes > MOST_BYTES) {
      throw BadLine.of(field, Long.toString(bytes), "is negative or above 1 TiB");
    }
    return bytes;
  }

  private static String required(String field, @Nullable String value) {
    String name = optional(field, value);
    if (name == null) {
      throw new BadLine("the " + field + " is missing");
    }
    return name;
  }

  private static @Nullable String optional(String field, @Nullable String value) {
    if (value != null && value.length() > LONGEST_NAME) {
      throw new BadLine("the " + field + " is longer than " + LONGEST_NAME + " characters");
    }
    return value == null || value.isBlank() ? null : value;
  }
}
