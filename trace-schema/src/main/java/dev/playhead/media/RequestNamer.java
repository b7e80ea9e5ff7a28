package dev.playhead.media;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.media.manifest.ListedSegment;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.objects.FileFacts;
import dev.playhead.objects.FileKinds;
import dev.playhead.objects.KeyAudit;
import dev.playhead.objects.KeyRule;
import dev.playhead.objects.ObjectKeys;
import dev.playhead.objects.Spelling;
import dev.playhead.objects.StemCache;
import dev.playhead.objects.TokenFolder;
import dev.playhead.objects.Urls;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Purpose;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Stems;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns requests into events: each line's facts, with its object's key and that object's reading.
 * For one thread.
 */
public final class RequestNamer {
  /** Whatever a user's pattern says, nothing smaller is media. */
  private static final int LEAST_DESCRIBED_BYTES = 4000;

  private static final Pattern PLAIN_NAME =
      Pattern.compile(
          "(?:[A-Z]?[a-z]{0,12}\\d{0,4}p?[-_.]){0,3}[A-Z]?[a-z]{0,12}(?:\\d{0,4}|\\d[a-z]\\d?)");

  private final List<UrlLayout> layouts;
  private final boolean userNamesMedia;
  private final SharedNames names;
  private final ObjectKeys keys;
  private final Readings readings;
  private final FileFacts.Reader files;
  private final KeyRule rule;

  private final UnaryOperator<String> conceal;
  private final StemCache<Url> urls = new StemCache<>(Url::new, url -> url.keyed.standsForAll);

  /** An event, with its URL and how that was read. The reading is null if it is not for media. */
  public record Named(HttpRequest request, Event event, Url url, @Nullable Reading reading) {}

  /** What all requests for a stem share, or for one URL where the stem cannot tell. */
  public final class Url {
    public final String ending;

    /** Whether its key leaves tokens out. */
    public final boolean hadTokens;

    /** A digest of the host and the stem as they were logged. */
    public final long logged;

    private final ObjectKeys.Keyed keyed;
    private final @Nullable Reading reading;
    private final String tokens;
    private final @Nullable Integer loggedKey;
    private final @Nullable Integer underAdvice;

    /** The viewer who came with its tokens last, and the session that they make. */
    private String viewer = "";

    private @Nullable String session;

    private Url(String host, String url) {
      keyed = keys.of(host, url);
      reading =
          userNamesMedia || FileKinds.purpose(url) != Purpose.OTHER_FILE
              ? readings.ofStem(host, url, keyed)
              : null;
      tokens = keyed.tokens();
      String target = Urls.target(url);
      ending = FileKinds.endingOf(target);
      hadTokens = !target.equals(keyed.bare);
      logged = Digests.mix(Digests.of(host), Digests.of(target));
      loggedKey = hadTokens || !host.equals(keyed.host) ? (int) logged : null;
      String advised = loggedKey == null ? target : rule.key(target);
      underAdvice =
          loggedKey == null
                  || (rule.host(host).equals(keyed.host)
                      && advised.replace("/" + TokenFolder.BLANK + "/", "/").equals(keyed.bare))
              ? null
              : (int) Digests.mix(Digests.of(rule.host(host)), Digests.of(advised));
    }

    /** Its path, with dots for all that is not plainly a word. */
    public String example() {
      return Arrays.stream(Urls.path(keyed.readable()).split("/", -1))
          .map(
              name ->
                  PLAIN_NAME.matcher(name).matches()
                      ? name.replaceAll("\\d+", "#")
                      : "…"
                          + (name.endsWith("." + ending) && ending.length() <= 5
                              ? "." + ending
                              : ""))
          .collect(joining("/"));
    }

    private @Nullable String session(HttpRequest request, String pathToken) {
      if (!request.form().viewer().equals(viewer) || !pathToken.isEmpty()) {
        viewer = request.form().viewer();
        session =
            viewer.isEmpty() || (tokens + pathToken).isEmpty()
                ? null
                : conceal.apply(
                    (Urls.isUnique(tokens + "/" + pathToken) ? "" : viewer + " ")
                        + tokens
                        + pathToken);
      }
      return session;
    }
  }

  /** {@code conceal} replaces a token that serves as a session's id. */
  public RequestNamer(
      List<UrlLayout> layouts,
      SharedNames names,
      Manifests manifests,
      String cacheKey,
      KeyAudit.Verdict verdict,
      UnaryOperator<String> conceal) {
    this.layouts = layouts;
    this.names = names;
    userNamesMedia =
        !manifests.isEmpty()
            || layouts.stream().anyMatch(layout -> layout.naming() == UrlLayout.Naming.GIVEN);
    this.conceal = conceal;
    keys = new ObjectKeys(verdict.proof(), cacheKey);
    readings = new Readings(layouts, manifests, verdict.proof(), keys);
    files = verdict.files().new Reader(verdict.proof(), verdict.tried());
    rule = verdict.proof().rule();
  }

  /** It throws a {@link BadLine} for absurd values. */
  public Named name(HttpRequest request) {
    Url url = urls.get(request);
    Purpose purpose = request.form().purpose();
    Reading reading =
        purpose.mayBeMedia() || (purpose == Purpose.OTHER_FILE && userNamesMedia)
            ? reading(request, url)
            : null;
    long key = url.keyed.key(request);
    if (reading == null || !isMedia(request, reading)) {
      String kind = FileKinds.kind(request.form().stem());
      EventBuilder other = EventBuilder.ofOther(request, names.viewer(request), kind, key);
      if (kind.equals("media") && request.form().status() >= 400) {
        readFailure(other, request, url);
      }
      return new Named(request, finish(other, request), url, null);
    }
    MediaName name = reading.name();
    UrlLayout layout = reading.layout() < 0 ? null : layouts.get(reading.layout());
    ListedSegment listed = reading.listed();
    boolean perSession =
        layout == null ? !name.token().isEmpty() : layout.viewers().tokenPerSession();
    boolean part = request.form().status() == 206;
    EventBuilder event =
        EventBuilder.of(
                request, names.viewer(request), listed != null ? listed.video() : name.video())
            .session(
                request.form().session() == null && perSession
                    ? url.session(request, name.token())
                    : request.form().session())
            .object(key, url.keyed.spelling() | (files.isRenewed(request) ? Spelling.RENEWED : 0))
            .keys(url.loggedKey, url.underAdvice)
            .bytes(request.bytes());
    Long rangeStart = part || name.rangeStart() == null ? request.rangeStart() : name.rangeStart();
    if (rangeStart != null) {
      event.rangeStart(rangeStart);
    }
    if (listed != null) {
      place(event, listed, name);
    } else if (request.form().video() != null) {
      event.rendition("", false).segment(key >>> 1, 0).numbering(0, false).variant(key & 1);
    } else {
      place(
          event,
          request,
          name,
          url.reading == null || request.number() == Stems.NO_NUMBER
              ? name.segment()
              : name.segment() + request.number(),
          layout);
    }
    return new Named(request, finish(event, request), url, reading);
  }

  /**
   * Whether the request's event differs from an earlier one only in its numbers, which then go into
   * the array.
   */
  @SuppressWarnings("ReferenceEquality") // Requests come form by form.
  public boolean recurs(Named earlier, HttpRequest request, long[] numbers) {
    HttpRequest first = earlier.request;
    Reading reading = earlier.url.reading;
    boolean alike =
        request.form() == first.form()
            && request.form().purpose() == Purpose.MEDIA
            && reading != null
            && request.form().video() == null
            && !earlier.event.isOther()
            && (request.rangeStart() == null) == (first.rangeStart() == null)
            && (request.sent() < 0) == (first.sent() < 0)
            && (request.elapsedMicros() < 0) == (first.elapsedMicros() < 0)
            && files.isRenewed(request)
                == ((requireNonNull(earlier.event.spelling()) & Spelling.RENEWED) != 0);
    if (!alike) {
      return false;
    }

    numbers[Recurrence.TIME] = request.startMicros();
    numbers[Recurrence.LINE] = request.line();
    numbers[Recurrence.SEGMENT] =
        Objects.requireNonNullElse(earlier.event.segment(), 0L) + request.number() - first.number();
    numbers[Recurrence.RANGE_START] =
        request.rangeStart() != null
            ? request.rangeStart()
            : Objects.requireNonNullElse(earlier.event.rangeStart(), 0L);
    numbers[Recurrence.BYTES] = request.bytes();
    numbers[Recurrence.SENT_BYTES] = Math.max(0, request.sent());
    numbers[Recurrence.ELAPSED_MICROS] = Math.max(0, request.elapsedMicros());
    numbers[Recurrence.URL_KEY] = earlier.url.keyed.key(request);
    // What is absurd gets its error in full.
    return request.timeMicros() < EventBuilder.YEAR_2100_MICROS
        && Math.max(request.bytes(), numbers[Recurrence.RANGE_START]) <= EventBuilder.MOST_BYTES;
  }

  private void readFailure(EventBuilder other, HttpRequest request, Url url) {
    try {
      Reading reading = reading(request, url);
      ListedSegment listed = reading.listed();
      other.failedFor(
          listed != null ? listed.video() : reading.name().video(),
          listed != null ? listed.rendition() : reading.name().rendition());
    } catch (BadLine absurd) {
      // The line keeps its facts.
    }
  }

  private Reading reading(HttpRequest request, Url url) {
    if (request.form().video() != null) {
      return Reading.ofId(request.form().video());
    }
    return url.reading != null
        ? url.reading
        : readings.ofUrl(
            url.keyed.standsForAll && request.number() != Stems.NO_NUMBER
                ? keys.of(request.form().host(), request.url())
                : url.keyed,
            request.rangeStart());
  }

  /** Only the user can make media of what its name, its size and the players' behaviour do not. */
  private boolean isMedia(HttpRequest request, Reading reading) {
    ListedSegment listed = reading.listed();
    if (request.form().purpose() == Purpose.MEDIA || listed != null) {
      return listed == null || !listed.init();
    }
    if (request.form().purpose() == Purpose.OTHER_FILE) {
      return reading.described();
    }
    boolean given =
        reading.layout() >= 0 && layouts.get(reading.layout()).naming() == UrlLayout.Naming.GIVEN;
    boolean suggested =
        reading.fitsLearned()
            || reading.described()
            || (given && (request.size() == 0 || request.size() >= LEAST_DESCRIBED_BYTES));
    return files.isLarge(request)
        || (suggested && !FileKinds.isNamedLikeInit(request.form().stem()));
  }

  /** A manifest knows only the end of a path. The rest is a variant. */
  private static void place(EventBuilder event, ListedSegment listed, MediaName name) {
    event
        .rendition(listed.rendition(), listed.audio())
        .segment(listed.index(), 0)
        .numbering(1, Double.isNaN(listed.videoSeconds()))
        .variant(Digests.mix(Digests.of(name.video() + name.detail()), 0))
        .duration(listed.durationSeconds())
        .length(listed.videoSeconds())
        .bitrate(listed.bitrate());
  }

  private static void place(
      EventBuilder event,
      HttpRequest request,
      MediaName name,
      long segment,
      @Nullable UrlLayout layout) {
    long detail = name.detail().isEmpty() ? 0 : Digests.of(name.detail());
    event
        .rendition(name.rendition(), isAudio(request, name, layout))
        .duration(
            request.form().durationSeconds() > 0
                    || layout == null
                    || layout.numbering().seconds() == 0
                ? request.form().durationSeconds()
                : layout.numbering().seconds())
        .bitrate(request.form().bitrate())
        .variant(
            name.part() == MediaName.WHOLE_SEGMENT ? detail : Event.variantOfPart(name.part()));
    if (layout != null && layout.numbering().step() > 0) {
      event.numbering(layout.numbering().step(), layout.numbering().live());
    }
    if (segment != MediaName.WHOLE_FILE) {
      event.segment(
          segment,
          layout == null || layout.naming() != UrlLayout.Naming.LEARNED
              ? name.first()
              : layout.numbering().first());
    } else if (layout != null
        && layout.numbering().pieces()
        && request.rangeStart() == null
        && name.rangeStart() == null) {
      event.segment(detail >>> 2, 0).numbering(0, false).variant(0);
    }
  }

  /** Null where the title's sizes have to tell. */
  private static @Nullable Boolean isAudio(
      HttpRequest request, MediaName name, @Nullable UrlLayout layout) {
    if (request.form().audio()
        || name.audio()
        || (layout != null && layout.viewers().audio().contains(name.rendition()))) {
      return true;
    }
    return (layout != null && layout.viewers().audioBySize()) ? null : false;
  }

  private static Event finish(EventBuilder event, HttpRequest request) {
    return event.toEvent(
        request.form().format(), request.form().input(), request.line(), UnaryOperator.identity());
  }
}
