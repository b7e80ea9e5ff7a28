package dev.playhead.workspace.events;

import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.TouchedBlocks;
import dev.playhead.session.VideoLayout;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Totals;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** What some of a video's plays and requests ask of a cache. Demands of parts add up. */
final class VideoDemand implements Serializable {
  private static final long serialVersionUID = 1;

  long events;
  long openPlays;
  long positionless;
  boolean usesBitrate;

  /** By rendition, for all but segments, which the video's layout knows. */
  private final Map<String, EqualBlocks> touched = new HashMap<>();

  private long sessions;
  private long plays;
  private long requests;
  private long loggedRequests;
  private long anonymous;
  private long withServer;
  private long withCacheStatus;
  private long loggedHits;
  private long firstMicros = Long.MAX_VALUE;
  private long lastMicros = Long.MIN_VALUE;
  private double furthest = Double.NEGATIVE_INFINITY;

  private record EqualBlocks(TouchedBlocks blocks, long blockBytes) implements Serializable {}

  void add(Play play, VideoLayout layout, Rules rules) {
    plays++;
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
                rendition(span.rendition(), span.blockBytes()).add(span.position(), span.blocks());
              });
    }
  }

  void add(Request request, VideoLayout layout) {
    loggedRequests++;
    requests += request.blocks();
    anonymous += request.session() == null ? 1 : 0;
    withServer += request.server() == null ? 0 : 1;
    withCacheStatus += request.cacheHit() == null ? 0 : 1;
    loggedHits += Boolean.TRUE.equals(request.cacheHit()) ? 1 : 0;
    span(request.timeMicros(), request.timeMicros());
    if (!layout.isSegmented(request.rendition())) {
      rendition(request.rendition(), request.bytes()).add(request.block(), request.blocks());
    }
  }

  void add(VideoDemand other) {
    events += other.events;
    openPlays += other.openPlays;
    positionless += other.positionless;
    usesBitrate |= other.usesBitrate;
    other.touched.forEach(
        (name, theirs) -> rendition(name, theirs.blockBytes()).addAll(theirs.blocks()));
    sessions += other.sessions;
    plays += other.plays;
    requests += other.requests;
    loggedRequests += other.loggedRequests;
    anonymous += other.anonymous;
    withServer += other.withServer;
    withCacheStatus += other.withCacheStatus;
    loggedHits += other.loggedHits;
    span(other.firstMicros, other.lastMicros);
    furthest = Math.max(furthest, other.furthest);
  }

  /** For the demand of the whole video. */
  CatalogueEntry entry(VideoLayout layout) {
    VideoFacts facts = layout.facts();
    return new CatalogueEntry(
        facts.video(),
        facts.title(),
        facts.lengthSeconds(),
        facts.bitrate(),
        furthest < 0 ? Double.NaN : furthest,
        requests,
        layout.segments() + touched.values().stream().mapToLong(own -> own.blocks().count()).sum(),
        layout.segmentBytes()
            + touched.values().stream()
                .mapToLong(own -> own.blocks().count() * own.blockBytes())
                .sum());
  }

  Totals totals(CatalogueEntry entry) {
    return new Totals(
        1,
        sessions,
        plays,
        requests,
        loggedRequests,
        anonymous,
        withServer,
        withCacheStatus,
        loggedHits,
        new Footprint(entry.blocks(), entry.bytes()),
        firstMicros,
        lastMicros);
  }

  private void span(long fromMicros, long toMicros) {
    firstMicros = Math.min(firstMicros, fromMicros);
    lastMicros = Math.max(lastMicros, toMicros);
  }

  private TouchedBlocks rendition(String name, long blockBytes) {
    return touched
        .computeIfAbsent(name, unused -> new EqualBlocks(new TouchedBlocks(), blockBytes))
        .blocks();
  }
}
