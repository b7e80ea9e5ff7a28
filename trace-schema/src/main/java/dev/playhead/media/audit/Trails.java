package dev.playhead.media.audit;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Varints;
import it.unimi.dsi.fastutil.io.FastByteArrayInputStream;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Puts the trails of one of the {@link TrailWriter}s' lots together, and examines them. */
public final class Trails {
  /** A client with more requests in a day is a proxy, whose viewers cannot be followed. */
  private static final int MOST_REQUESTS = 400_000;

  /** What a client does after such a silence has nothing to do with what it did before. */
  private static final double SILENCE_SECONDS = 1800;

  private static final Comparator<Fetch> ORDER =
      (one, other) -> {
        int order = Double.compare(one.seconds, other.seconds);
        order = order != 0 ? order : Long.compare(one.number, other.number);
        order = order != 0 ? order : one.track.title().compareTo(other.track.title());
        return order != 0 ? order : Long.compare(one.track.rendition(), other.track.rendition());
      };

  private final Evidence evidence = new Evidence();
  private final Map<Track, Track> tracks = new HashMap<>();
  private final Long2ObjectOpenHashMap<Trail> trails = new Long2ObjectOpenHashMap<>();

  /** Some requests of a trail, still packed. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Stretch(Track track, int day, int session, byte[] steps) {}

  private static final class Trail {
    final List<Stretch> stretches = new ArrayList<>(2);
    long requests;
  }

  /** Takes the same lot of each writer. */
  public void add(byte[] lot) throws IOException {
    DataInputStream in = new DataInputStream(new FastByteArrayInputStream(lot));
    Track track = null;
    TitleEvidence title = null;
    while (in.available() > 0) {
      if (!in.readBoolean()) {
        track = tracks.computeIfAbsent(Track.read(in), same -> same);
        title = evidence.of(track);
      }
      long key = in.readLong();
      int day = in.readInt();
      int session = in.readInt();
      int count = in.readInt();
      byte[] steps = new byte[in.readInt()];
      in.readFully(steps);
      requireNonNull(title).add(TitleEvidence.Count.REQUESTS, count);
      if (key != TrailWriter.NOBODY) {
        Trail trail = trails.computeIfAbsent(key, unused -> new Trail());
        trail.requests += count;
        trail.stretches.add(new Stretch(requireNonNull(track), day, session, steps));
        if (trail.requests > MOST_REQUESTS) {
          trail.stretches.clear();
        }
      }
    }
  }

  /** What all that was added shows. */
  public Evidence examine() {
    for (Long2ObjectMap.Entry<Trail> trail : Long2ObjectMaps.fastIterable(trails)) {
      Cancellation.check();
      List<Fetch> fetches = unpack(trail.getValue());
      for (int from = 0, to = 1; from < fetches.size(); to++) {
        if (to == fetches.size()
            || fetches.get(to).seconds - fetches.get(to - 1).seconds > SILENCE_SECONDS) {
          Visit.examine(trail.getLongKey(), fetches.subList(from, to), evidence);
          from = to;
        }
      }
    }
    trails.clear();
    return evidence;
  }

  private static List<Fetch> unpack(Trail trail) {
    List<Fetch> fetches = new ArrayList<>();
    for (Stretch stretch : trail.stretches) {
      long millis = 0;
      long number = 0;
      for (Varints in = new Varints(stretch.steps, 0); in.position() < stretch.steps.length; ) {
        millis += in.next();
        number += in.next();
        fetches.add(
            new Fetch(
                stretch.track,
                stretch.session,
                86_400.0 * stretch.day + millis / 1000.0,
                number,
                in.next()));
      }
    }
    fetches.sort(ORDER);
    return fetches;
  }
}
