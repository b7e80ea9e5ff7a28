package dev.playhead.workspace.events;

import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.TouchedBlocks;
import dev.playhead.row.RenditionRow;
import dev.playhead.session.VideoLayout;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Totals;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.roaringbitmap.RoaringBitmap;

/** What some of a video's plays and requests ask of a cache. Demands of parts add up. */
final class VideoDemand implements Serializable {
  private static final long serialVersionUID = 1;

  private static final long HOUR_MICROS = 3600 * Micros.PER_SECOND;

  long events;
  long robots;

  /** Requests from before keys were stored. */
  long keyless;

  /** The rows that are whole viewings, and those of them that go beyond the video's end. */
  long viewings;

  long overlong;
  long openPlays;
  long positionless;
  long downloads;
  boolean usesBitrate;

  /** Since 1970, those in which anything was played or requested. */
  final RoaringBitmap hours = new RoaringBitmap();

  /** How often each object is requested. */
  final Long2LongOpenHashMap byObject = new Long2LongOpenHashMap(0);

  /** The blocks of plays. The video's layout knows those of logged requests. */
  private final TouchedBlocks played = new TouchedBlocks();

  private final Map<String, Traffic> renditions = new HashMap<>(2);
  private long playedBlockBytes;

  /** That which was added to the {@link #hours} last. */
  private transient long latestHour = -1;

  private long sessions;
  private long plays;
  private long requests;
  private long loggedRequests;

  private long withServer;
  private long withCacheStatus;
  private long loggedHits;
  private long firstMicros = Long.MAX_VALUE;
  private long lastMicros = Long.MIN_VALUE;
  private double furthest = Double.NEGATIVE_INFINITY;

  private static final class Traffic implements Serializable {
    private static final long serialVersionUID = 1;
    long requests;
    long bytes;

    void add(long moreRequests, long moreBytes) {
      requests += moreRequests;
      bytes += moreBytes;
    }
  }

  void add(Play play, VideoLayout layout, Rules rules) {
    plays++;
    downloads += play.download() == null ? 0 : 1;
    sessions += play.index() == 0 ? 1 : 0;
    span(play.startTimeMicros(), play.endTimeMicros());
    if (Double.isNaN(play.fromSeconds())) {
      positionless += play.index() == 0 ? 1 : 0;
      return;
    }
    openPlays += play.open() ? 1 : 0;
    furthest = Math.max(furthest, Math.max(play.fromSeconds(), play.toSeconds()));
    if (!play.rebuilt()) {
      usesBitrate = true;
      withServer += play.server() == null ? 0 : 1;
      Span.of(play, rules.blockSeconds(), rules.bytes(layout.facts(), rules.blockSeconds()))
          .forEach(
              span -> {
                requests += span.blocks();
                played.add(span.position(), span.blocks());
                playedBlockBytes = span.blockBytes();
              });
    }
  }

  /** Takes the {@link RequestNumbers} of each request that is like this one. */
  Consumer<long[]> like(Request first) {
    int count = first.piece() == null ? 1 : 0;
    Traffic traffic = traffic(first.rendition());
    return numbers -> {
      loggedRequests++;
      requests += count;
      byObject.addTo(numbers[RequestNumbers.OBJECT], count);
      traffic.add(count, first.blocks() * numbers[RequestNumbers.BYTES]);
      withServer += first.server() == null ? 0 : 1;
      withCacheStatus += first.cacheHit() == null ? 0 : 1;
      loggedHits += Boolean.TRUE.equals(first.cacheHit()) ? 1 : 0;
      span(numbers[RequestNumbers.TIME], numbers[RequestNumbers.TIME]);
    };
  }

  void add(VideoDemand other) {
    events += other.events;
    byObject.ensureCapacity(byObject.size() + other.byObject.size());
    other
        .byObject
        .long2LongEntrySet()
        .fastForEach(object -> byObject.addTo(object.getLongKey(), object.getLongValue()));
    openPlays += other.openPlays;
    positionless += other.positionless;
    downloads += other.downloads;
    usesBitrate |= other.usesBitrate;
    played.addAll(other.played);
    playedBlockBytes = Math.max(playedBlockBytes, other.playedBlockBytes);
    other.renditions.forEach((name, theirs) -> traffic(name).add(theirs.requests, theirs.bytes));
    sessions += other.sessions;
    plays += other.plays;
    requests += other.requests;
    loggedRequests += other.loggedRequests;
    robots += other.robots;
    viewings += other.viewings;
    overlong += other.overlong;
    keyless += other.keyless;
    hours.or(other.hours);
    withServer += other.withServer;
    withCacheStatus += other.withCacheStatus;
    loggedHits += other.loggedHits;
    firstMicros = Math.min(firstMicros, other.firstMicros);
    lastMicros = Math.max(lastMicros, other.lastMicros);
    furthest = Math.max(furthest, other.furthest);
  }

  /** How long the silences of a day or more between those hours last. */
  static long gapMicros(RoaringBitmap hours) {
    int[] all = hours.toArray();
    return HOUR_MICROS
        * IntStream.range(1, all.length)
            .map(i -> all[i] - all[i - 1] - 1)
            .filter(silent -> silent >= 24)
            .sum();
  }

  /** For the demand of the whole video. */
  CatalogueEntry entry(VideoLayout layout) {
    VideoFacts facts = layout.facts();
    VideoLayout.Footprint logged = layout.footprint();
    return new CatalogueEntry(
        facts.video(),
        facts.title(),
        facts.lengthSeconds(),
        facts.bitrate(),
        furthest < 0 ? Double.NaN : furthest,
        requests,
        logged.blocks() + played.count(),
        logged.bytes() + played.count() * playedBlockBytes,
        facts.course());
  }

  void ladder(VideoLayout layout, Consumer<RenditionRow> rows) {
    new TreeMap<>(renditions)
        .forEach(
            (name, traffic) -> {
              VideoLayout.Rung rung = layout.rung(name);
              rows.accept(
                  new RenditionRow(
                      layout.facts().video(),
                      name,
                      rung.audio(),
                      rung.bitrate(),
                      traffic.requests,
                      traffic.bytes,
                      rung.segmentSeconds()));
            });
  }

  /** A trace is one video, however many units it has, so those count as none. */
  Totals totals(CatalogueEntry entry, boolean trace) {
    return new Totals(
        trace ? 0 : 1,
        sessions,
        plays,
        requests,
        loggedRequests,
        trace ? loggedRequests : 0,
        withServer,
        withCacheStatus,
        loggedHits,
        new Footprint(entry.blocks(), entry.bytes()),
        firstMicros,
        lastMicros,
        0);
  }

  private Traffic traffic(String rendition) {
    return renditions.computeIfAbsent(rendition, unused -> new Traffic());
  }

  private void span(long fromMicros, long toMicros) {
    firstMicros = Math.min(firstMicros, fromMicros);
    lastMicros = Math.max(lastMicros, toMicros);
    for (long hour = fromMicros / HOUR_MICROS; hour <= toMicros / HOUR_MICROS; hour++) {
      if (hour != latestHour) {
        hours.add((int) hour);
        latestHour = hour;
      }
    }
  }
}
