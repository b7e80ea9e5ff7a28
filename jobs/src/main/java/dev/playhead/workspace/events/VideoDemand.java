package dev.playhead.workspace.events;

import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.TouchedBlocks;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Totals;
import java.util.HashMap;
import java.util.Map;

/** Adds up what one video's plays and requests ask of a cache. */
final class VideoDemand {
  long openPlays;
  long positionless;
  boolean usesBitrate;

  private final VideoFacts facts;
  private final Rules rules;
  private final Map<String, TouchedBlocks> touched = new HashMap<>();
  private long sessions;
  private long plays;
  private long requests;
  private long loggedRequests;
  private long anonymous;
  private long withServer;
  private long withCacheStatus;
  private long loggedHits;
  private long blocks;
  private long bytes;
  private long firstMicros = Long.MAX_VALUE;
  private long lastMicros = Long.MIN_VALUE;
  private double furthest = Double.NaN;

  VideoDemand(VideoFacts facts, Rules rules) {
    this.facts = facts;
    this.rules = rules;
  }

  void add(Play play) {
    plays++;
    sessions += play.index() == 0 ? 1 : 0;
    firstMicros = Math.min(firstMicros, play.startTimeMicros());
    lastMicros = Math.max(lastMicros, play.endTimeMicros());
    if (Double.isNaN(play.fromSeconds())) {
      positionless += play.index() == 0 ? 1 : 0;
      return;
    }
    openPlays += play.open() ? 1 : 0;
    furthest =
        Math.max(
            Double.isNaN(furthest) ? 0 : furthest, Math.max(play.fromSeconds(), play.toSeconds()));
    if (!play.rebuilt()) {
      usesBitrate = true;
      withServer += play.server() == null ? 0 : 1;
      Span.of(play, rules.blockSeconds(), rules.bytes(facts, rules.blockSeconds()))
          .forEach(this::touch);
    }
  }

  void add(Request request) {
    loggedRequests++;
    anonymous += request.session() == null ? 1 : 0;
    withServer += request.server() == null ? 0 : 1;
    withCacheStatus += request.cacheHit() == null ? 0 : 1;
    loggedHits += Boolean.TRUE.equals(request.cacheHit()) ? 1 : 0;
    firstMicros = Math.min(firstMicros, request.timeMicros());
    lastMicros = Math.max(lastMicros, request.timeMicros());
    touch(Span.of(request));
  }

  CatalogueEntry entry() {
    return new CatalogueEntry(
        facts.video(),
        facts.title(),
        facts.lengthSeconds(),
        facts.bitrate(),
        furthest,
        requests,
        blocks,
        bytes);
  }

  Totals totals() {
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
        new Footprint(blocks, bytes),
        firstMicros,
        lastMicros);
  }

  private void touch(Span span) {
    int fresh =
        touched
            .computeIfAbsent(span.rendition(), unused -> new TouchedBlocks())
            .add(span.position(), span.blocks());
    requests += span.blocks();
    blocks += fresh;
    bytes += fresh * span.blockBytes();
  }
}
