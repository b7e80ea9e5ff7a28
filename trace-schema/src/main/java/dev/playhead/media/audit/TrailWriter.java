package dev.playhead.media.audit;

import static java.util.Objects.requireNonNull;

import dev.playhead.media.Reading;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.UrlLayout;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Varints;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notes who asked for what and when, in a few bytes a request, while requests are named. A client's
 * requests of one day are a <em>trail</em>, and each trail goes to one of several lots, so that the
 * lots can be examined side by side. For one thread.
 */
public final class TrailWriter {
  /** The client of requests that are only counted. */
  static final long NOBODY = 0;

  private static final long DAY_MICROS = 86_400 * Micros.PER_SECOND;
  private static final int MOST_HELD = 1 << 16;

  private final List<UrlLayout> layouts;
  private final long[] layoutDigests;
  private final boolean timed;
  private final Predicate<String> advertised;
  private final FastByteArrayOutputStream[] lots;
  private final @Nullable Track[] latest;

  // The requests at hand, which have one client, day and track.
  private @Nullable Track track;
  private long client;
  private long session;
  private long file;
  private long day;
  private byte[] steps = new byte[64];
  private int length;
  private int count;
  private long millis;
  private long number;

  /**
   * @param timed the user has stated the length of segments
   * @param advertisements the user's pattern for their titles
   */
  public TrailWriter(List<UrlLayout> layouts, boolean timed, String advertisements, int lots) {
    this.layouts = layouts;
    this.timed = timed;
    layoutDigests = layouts.stream().mapToLong(layout -> Digests.of(layout.pattern())).toArray();
    advertised = Advertisements.named(advertisements);
    this.lots =
        Stream.generate(FastByteArrayOutputStream::new)
            .limit(lots)
            .toArray(FastByteArrayOutputStream[]::new);
    latest = new Track[lots];
  }

  /**
   * Begins with a request for media. Its numbers, and those of its recurrences, are to be added.
   */
  public void begin(RequestNamer.Named named) {
    Event event = named.event();
    Reading reading = requireNonNull(named.reading());
    UrlLayout layout = reading.layout() < 0 ? null : layouts.get(reading.layout());
    Track next = track(named, reading, layout);
    // An address shows what a viewer does between titles, where a token is for one of them.
    boolean byId =
        named.request().form().session() != null || (layout != null && layout.viewers().roaming());
    long nextClient =
        !event.hasAudience() || next.kind() == Track.Kind.PIECES
            ? NOBODY
            : Digests.of(byId ? event.client() : event.viewer());
    long nextSession = event.logSession() == null ? 0 : event.logSession().hashCode();
    if (!next.equals(track) || nextClient != client || nextSession != session) {
      flush();
      track = next;
      client = nextClient;
      session = nextSession;
    }
    file = event.video().hashCode();
  }

  /** Takes the numbers of a {@link Recurrence}. */
  public void add(long[] numbers) {
    long timeMicros = numbers[Recurrence.TIME];
    if (timeMicros / DAY_MICROS != day || count == MOST_HELD) {
      flush();
      day = timeMicros / DAY_MICROS;
    }
    count++;
    if (client == NOBODY) {
      return;
    }
    long next =
        switch (requireNonNull(track).kind()) {
          case SEGMENTS -> numbers[Recurrence.SEGMENT];
          case RANGES -> numbers[Recurrence.RANGE_START];
          default -> file;
        };
    long nextMillis = timeMicros % DAY_MICROS / 1000;
    steps = ByteArrays.grow(steps, length + 3 * Varints.LONGEST);
    length = Varints.write(nextMillis - millis, steps, length);
    length = Varints.write(next - number, steps, length);
    length = Varints.write(numbers[Recurrence.BYTES], steps, length);
    millis = nextMillis;
    number = next;
  }

  /** The bytes of each lot, for {@link Trails}. */
  public byte[][] finish() {
    flush();
    return Arrays.stream(lots)
        .map(lot -> Arrays.copyOf(lot.array, lot.length))
        .toArray(byte[][]::new);
  }

  private Track track(RequestNamer.Named named, Reading reading, @Nullable UrlLayout layout) {
    Event event = named.event();
    long step = Objects.requireNonNullElse(event.segmentStep(), 0L);
    Track.Kind kind =
        event.segment() != null
            ? event.segmentStep() != null && step == 0 ? Track.Kind.PIECES : Track.Kind.SEGMENTS
            : step > 0 && event.rangeStart() != null ? Track.Kind.RANGES : Track.Kind.FILES;
    long ofLayout = layout == null ? 0 : layoutDigests[reading.layout()];
    boolean stated =
        reading.listed() != null
            || named.request().form().video() != null
            || (layout != null && layout.naming() == UrlLayout.Naming.GIVEN);
    if (kind == Track.Kind.FILES || kind == Track.Kind.PIECES) {
      String title = advertised.test(event.video()) ? event.video() : "\0" + kind + ofLayout;
      return new Track(title, 0, ofLayout, kind, false, 0, 0, false, stated, true);
    }
    return new Track(
        event.video(),
        Objects.hashCode(event.rendition()),
        ofLayout,
        kind,
        Boolean.TRUE.equals(event.audio()),
        step,
        event.durationSeconds() > 0 ? event.durationSeconds() : 0,
        Boolean.TRUE.equals(event.live()),
        stated,
        timed || reading.listed() != null || named.request().form().durationSeconds() > 0);
  }

  private void flush() {
    if (count == 0) {
      return;
    }
    Track current = requireNonNull(track);
    long trail = client == NOBODY ? NOBODY : Digests.mix(client, day);
    int lot = Math.floorMod(client == NOBODY ? current.title().hashCode() : trail, lots.length);
    DataOutputStream out = new DataOutputStream(lots[lot]);
    try {
      out.writeBoolean(current.equals(latest[lot]));
      if (!current.equals(latest[lot])) {
        current.write(out);
        latest[lot] = current;
      }
      out.writeLong(trail);
      out.writeInt((int) day);
      out.writeInt((int) session);
      out.writeInt(count);
      out.writeInt(length);
      out.write(steps, 0, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    count = 0;
    length = 0;
    millis = 0;
    number = 0;
  }
}
