package dev.playhead.media;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.ObjectKeys;
import dev.playhead.trace.Event;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The new readings of URLs that earlier ingests read otherwise. An object has one reading, so their
 * stored events are given the new one too. Those hold no URLs, but the keys of a series lie as far
 * apart as its numbers do.
 */
public final class Renames implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Integer, Name> bySeries = new HashMap<>();
  private final Map<Long, Name> byKey = new HashMap<>();

  /** The part of an event that is its reading. */
  private record Name(
      long key,
      String video,
      @Nullable String rendition,
      @Nullable Long segment,
      @Nullable Integer firstSegment,
      @Nullable Boolean audio,
      @Nullable Long segmentStep,
      @Nullable Boolean live,
      @Nullable Long variant,
      double durationSeconds)
      implements Serializable {}

  /** {@code earlier} is how the same request would have been read, or null if that is unknown. */
  public void add(RequestNamer.Named named, @Nullable Event earlier) {
    Event event = named.event();
    if (event.isOther() || (earlier != null && place(earlier).equals(place(event)))) {
      return;
    }
    Name name =
        new Name(
            requireNonNull(event.urlKey()),
            event.video(),
            event.rendition(),
            event.segment(),
            event.firstSegment(),
            event.audio(),
            event.segmentStep(),
            event.live(),
            event.variant(),
            event.durationSeconds());
    if (Objects.equals(event.segment(), named.request().number())) {
      bySeries.putIfAbsent(ObjectKeys.series(name.key), name);
    } else {
      byKey.putIfAbsent(name.key, name);
    }
  }

  public void add(Renames other) {
    other.bySeries.forEach(bySeries::putIfAbsent);
    other.byKey.forEach(byKey::putIfAbsent);
  }

  public boolean isEmpty() {
    return bySeries.isEmpty() && byKey.isEmpty();
  }

  public Event apply(Event old) {
    Long key = old.isOther() ? null : old.urlKey();
    Name name = key == null ? null : byKey.getOrDefault(key, bySeries.get(ObjectKeys.series(key)));
    if (key == null || name == null) {
      return old;
    }
    Long segment =
        name.segment == null || key == name.key
            ? name.segment
            : (Long) ObjectKeys.number(key, name.key, name.segment);
    return new Event(
        old.timeMicros(),
        old.viewer(),
        name.video,
        old.action(),
        old.positionSeconds(),
        old.fromSeconds(),
        old.rate(),
        name.durationSeconds,
        old.playing(),
        old.lengthSeconds(),
        old.bitrate(),
        old.title(),
        old.logSession(),
        old.server(),
        name.rendition,
        segment,
        name.firstSegment,
        name.audio,
        old.rangeStart(),
        old.bytes(),
        old.status(),
        old.cacheHit(),
        old.recordId(),
        old.format(),
        old.input(),
        old.line(),
        name.segmentStep,
        name.live,
        name.variant,
        old.course(),
        old.stall(),
        old.startup(),
        old.robot(),
        old.loggedKey(),
        old.advisedKey(),
        key,
        old.spelling(),
        old.sentBytes(),
        old.elapsedSeconds(),
        old.cacheStatus());
  }

  private static List<?> place(Event event) {
    return Arrays.asList(event.video(), event.rendition(), event.segment(), event.variant());
  }
}
