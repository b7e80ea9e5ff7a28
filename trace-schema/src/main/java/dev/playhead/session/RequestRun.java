package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.objects.Object2LongArrayMap;
import org.jspecify.annotations.Nullable;

/** One player's requests for consecutive stretches of a video, in any of its renditions. */
final class RequestRun {
  static final int NO_FIT = 0;

  /** The next block of a rendition that the run is reading. */
  static final int EXACT_FIT = 3;

  private static final int LOOSE_FIT = 2;

  /**
   * It goes on from another address with the same session's id, which several viewers may share.
   */
  private static final int FOREIGN_FIT = 1;

  private static final long NONE = Long.MIN_VALUE;

  /** Requests in flight together may be logged out of order by this much. */
  private static final long OVERLAP_MICROS = 2 * Micros.PER_SECOND;

  /** By this share, places estimated from the byte offsets of two renditions may differ. */
  private static final double ROUGHNESS = 0.05;

  private static final int MOST_RENDITIONS = 64;

  /** A player starts three segments behind a live stream's edge. */
  private static final double EDGE_SEGMENTS = 3.5;

  /**
   * By this much an advertisement's requests may be ahead or behind, as its segments have their own
   * length.
   */
  private static final double BREAK_SLACK_SECONDS = 10;

  /**
   * A download is of at least this much video, which is more than players buffer, and comes this
   * many times as fast as it plays.
   */
  private static final double DOWNLOAD_SECONDS = 600;

  private static final double DOWNLOAD_PACE = 3;

  final Event first;

  /** The session, once it is known whether the run follows a seek or is another viewer's. */
  @Nullable SessionWriter writer;

  @Nullable String session;
  long lastMicros;

  /**
   * The run that took up where this one fell silent, while it is open whether a seek lay between.
   */
  @Nullable RequestRun sequel;

  long startMicros;

  private final Object2LongArrayMap<String> lastBlocks = new Object2LongArrayMap<>(2);
  private long lowest = NONE;
  private long highest = NONE;
  private long hole = NONE;
  private double fromSeconds = Double.NaN;
  private double toSeconds = Double.NaN;
  private double rate = 1;
  private final PlayerBuffer buffer = new PlayerBuffer();
  private final StallClock stalls = new StallClock();
  private String rendition = "";
  private boolean ending;

  /** The viewer of its latest request, and whether it has had another. */
  private String viewer;

  private boolean roams;

  /**
   * How closely it has come to a live stream's clock, in seconds from any origin. NaN for a film.
   */
  private double leastLag = Double.NaN;

  private double firstLag = Double.NaN;
  private double lastLag = Double.NaN;

  RequestRun(Event first, long timeMicros) {
    this.first = first;
    viewer = first.viewer();
    startMicros = timeMicros;
    lastMicros = startMicros;
  }

  /** Whether this is another run, which began when the earlier one fell silent. */
  boolean follows(RequestRun earlier, long slackMicros) {
    return !equals(earlier) && earlier.lastMicros <= startMicros + slackMicros;
  }

  /** Whether it follows the earlier run, and did not go on beside that one's sequel. */
  boolean replaces(RequestRun earlier, long slackMicros) {
    return follows(earlier, slackMicros)
        && (earlier.sequel == null || earlier.sequel.follows(this, slackMicros));
  }

  /** Becomes one play with the run whose sequel it is, since no seek lay between them. */
  void absorb(RequestRun earlier) {
    writer = earlier.writer;
    session = earlier.session;
    startMicros = earlier.startMicros;
    fromSeconds = earlier.fromSeconds;
    toSeconds = Math.max(toSeconds, earlier.toSeconds);
    buffer.continueFrom(earlier.buffer);
    roams |= earlier.roams;
    stalls.continueFrom(earlier.stalls);
    leastLag = Double.isNaN(leastLag) || earlier.leastLag < leastLag ? earlier.leastLag : leastLag;
  }

  /**
   * Whether it goes on where the video has got to meanwhile. A live player that stalls or reloads
   * comes about as near to the edge as before, and an advertisement takes as long as what it
   * replaces.
   */
  boolean rejoins(RequestRun earlier, double segmentSeconds) {
    return Math.abs(leastLag - earlier.leastLag) <= EDGE_SEGMENTS * segmentSeconds
        || Math.abs(firstLag - earlier.lastLag) <= Math.max(segmentSeconds, BREAK_SLACK_SECONDS)
        || reloads(earlier, segmentSeconds);
  }

  /**
   * A live player that reloads fetches its last few segments again. Where their length is only
   * assumed, the clock tells no more than that the stream can have moved on so far.
   */
  private boolean reloads(RequestRun earlier, double segmentSeconds) {
    if (!Boolean.TRUE.equals(first.live()) || lowest == NONE || earlier.highest == NONE) {
      return false;
    }
    double waited = Micros.toSeconds(startMicros - earlier.lastMicros);
    double reach = first.durationSeconds() > 0 ? 0 : EDGE_SEGMENTS + 3 * waited / segmentSeconds;
    return lowest - earlier.highest >= -EDGE_SEGMENTS && lowest - earlier.highest <= reach;
  }

  /** Whether the request comes from its address, or from what may be its next one. */
  boolean isOf(Event request) {
    return roams || viewer.equals(request.viewer());
  }

  boolean startsAtTheBeginning() {
    return fromSeconds == 0;
  }

  boolean hasReachedTheEnd() {
    return ending;
  }

  /**
   * How well the fetch continues the run. A player that switches rendition may refetch its buffer.
   */
  int fit(Event request, long timeMicros, FetchedBlocks fetch, long bufferBlocks) {
    int fit = fit(timeMicros, fetch, bufferBlocks);
    if (fit == NO_FIT || isOf(request)) {
      return fit;
    }
    boolean goesOn =
        fetch.place().first()
            > lastBlocks.getOrDefault(fetch.rendition(), fetch.secondary() ? NONE : highest);
    return goesOn || (highest > lowest && timeMicros > lastMicros) ? FOREIGN_FIT : NO_FIT;
  }

  private int fit(long timeMicros, FetchedBlocks fetch, long bufferBlocks) {
    if (sequel != null) {
      return NO_FIT;
    }
    long last = lastBlocks.getOrDefault(fetch.rendition(), NONE);
    long block = fetch.place().first();
    // What a rendition last fetched says nothing once the run has gone far on in another.
    if (!fetch.secondary()
        && !fetch.place().rough()
        && highest != NONE
        && block < highest - bufferBlocks + 1
        && block != hole) {
      return NO_FIT;
    }
    if (last != NONE && block == last + 1) {
      return EXACT_FIT;
    }
    if (fetch.place().rough()
        && highest != NONE
        && !fetch.secondary()
        && !fetch.rendition().equals(rendition)) {
      return Math.abs(block - highest - 1) <= 2 + ROUGHNESS * highest ? LOOSE_FIT : NO_FIT;
    }
    boolean fits =
        fetch.secondary()
            || fetch.place().equals(FetchedBlocks.Place.NOWHERE)
            || highest == NONE
            || block == hole
            || (last == NONE
                ? block >= lowest - 1 && block <= highest + 2
                : block >= last
                    && block <= highest + (timeMicros - lastMicros <= OVERLAP_MICROS ? 2 : 1));
    return fits ? LOOSE_FIT : NO_FIT;
  }

  void add(Event request, FetchedBlocks fetch, long timeMicros, double bufferSeconds) {
    roams |= !viewer.equals(request.viewer());
    viewer = request.viewer();
    if (lastBlocks.size() >= MOST_RENDITIONS) {
      lastBlocks.clear();
    }
    FetchedBlocks.Place place = fetch.place();
    if (fetch.secondary()) {
      lastBlocks.put(fetch.rendition(), place.last());
      // Until the picture comes, the audio tells where the run is.
      fromSeconds = highest == NONE ? place.fromSeconds() : fromSeconds;
      toSeconds = highest == NONE ? place.fromSeconds() : toSeconds;
      return;
    }
    double before = highest == NONE ? place.fromSeconds() : toSeconds;
    if (highest == NONE) {
      lowest = place.first();
      fromSeconds = place.fromSeconds();
    } else if (place.rough() && !fetch.rendition().equals(rendition)) {
      // From here on the run counts as the new rendition does.
      lastBlocks.removeLong(rendition);
      highest = place.first() - 1;
    }
    lastBlocks.put(
        fetch.rendition(),
        Math.max(place.last(), lastBlocks.getOrDefault(fetch.rendition(), NONE)));
    toSeconds =
        place.rough() && highest != NONE
            ? before
                + Math.max(0, place.last() - highest) * (place.toSeconds() - place.fromSeconds())
            : Math.max(before, place.toSeconds());
    hole = place.first() == highest + 2 ? highest + 1 : place.first() == hole ? NONE : hole;
    ending = place.last() >= highest ? place.ending() : ending;
    highest = Math.max(highest, place.last());
    if (place.clocked()) {
      lastLag = Micros.toSeconds(timeMicros) - place.toSeconds();
      firstLag = Double.isNaN(firstLag) ? lastLag : firstLag;
      leastLag = leastLag < lastLag ? leastLag : lastLag;
    }
    rendition = fetch.rendition();
    rate = request.rate() > 0 ? request.rate() : rate;
    buffer.fetched(toSeconds - before, Micros.toSeconds(timeMicros - lastMicros) * rate);
    lastMicros = timeMicros;
    if (isForSegment(request)) {
      stalls.downloaded(
          timeMicros, request.elapsedSeconds(), (toSeconds - before) / rate, bufferSeconds);
    }
  }

  /** A browser reads a progressive file at a pace of its own, which says nothing of its viewer. */
  private static boolean isForSegment(Event request) {
    return request.segment() != null
        || (request.segmentStep() != null && request.segmentStep() > 0);
  }

  private boolean isDownload() {
    return isForSegment(first)
        && startsAtTheBeginning()
        && toSeconds
            >= Math.max(
                DOWNLOAD_SECONDS,
                DOWNLOAD_PACE * rate * Micros.toSeconds(lastMicros - startMicros));
  }

  /**
   * Writes the run as a play, which the seek at {@code nextMicros} ended, or the viewer's leaving
   * if that is the largest long.
   */
  void close(VideoContext video, long nextMicros) {
    double length = video.facts.lengthSeconds();
    double unplayed =
        buffer.unplayed(
            Micros.toSeconds(nextMicros - lastMicros) * rate,
            ending || toSeconds >= length,
            video.rules.bufferSeconds());
    double to =
        Math.max(fromSeconds, toSeconds - unplayed > length ? length : toSeconds - unplayed);
    to = Math.min(to, fromSeconds + Math.max(0, Micros.toSeconds(nextMicros - startMicros)) * rate);
    long end =
        Math.min(
            nextMicros, Math.max(lastMicros, startMicros + Micros.of((to - fromSeconds) / rate)));
    requireNonNull(writer)
        .add(startMicros, end, fromSeconds, to, rate, Double.isNaN(to), first.server(), true);
    writer.delivered(stalls.stalledSeconds(), isDownload());
  }
}
