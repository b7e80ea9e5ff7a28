package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.Sighting;
import dev.playhead.trace.Event;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Works out a video's renditions from their profiles: which are audio, and which share a timeline.
 */
final class Ladder {
  final Map<String, RenditionPlaces> renditions = new HashMap<>();
  final Set<String> audio = new HashSet<>();

  final Map<String, List<Sighting>> uses = new TreeMap<>();
  private final Map<String, RenditionProfile> profiles;
  private final VideoLayout.Shape shape;
  private final long assumedBytes;

  /** {@code assumedBytes} is the size of a segment that the log never shows. */
  Ladder(
      Map<String, RenditionProfile> profiles,
      VideoLayout.Shape shape,
      int firstSegment,
      long assumedBytes) {
    this.profiles = profiles;
    this.shape = shape;
    this.assumedBytes = assumedBytes;
    profiles.forEach((name, profile) -> uses.put(name, profile.uses.list()));
    findAudio();
    long lowest =
        uses.keySet().stream()
            .filter(name -> profile(name).segmented && !profile(name).unordered)
            .flatMap(name -> uses(name).stream())
            .mapToLong(Sighting::number)
            .min()
            .orElse(0);
    Map<List<Object>, List<String>> clocks = new LinkedHashMap<>();
    uses.forEach(
        (name, itsUses) -> {
          RenditionProfile profile = profile(name);
          if (!profile.segmented) {
            renditions.put(
                name, new RenditionFile(itsUses, shape, profile.step > 0, isSecondary(name)));
          } else if (profile.unordered) {
            renditions.put(
                name,
                new RenditionSegments(
                    Restarts.NONE, null, Double.NaN, isSecondary(name), Double.NaN, false));
          } else {
            clocks
                .computeIfAbsent(
                    List.of(profile.step, profile.step != 1 && isSecondary(name) ? name : ""),
                    unused -> new ArrayList<>())
                .add(name);
          }
        });
    // A live stream's numbers run from some point in the past, so positions count from its lowest.
    long base =
        lowest * shape.segmentSeconds() > Event.LONGEST_SECONDS
            ? lowest
            : Math.min(firstSegment, lowest);
    for (List<String> names : clocks.values()) {
      long step =
          Timeline.step(names.stream().map(this::uses).toList(), profile(names.get(0)).step);
      addSegments(names, step, step > 1 ? 0 : base);
    }
  }

  /**
   * The mean size of the segments that were sent, each at its largest or as its parts. NaN for
   * none.
   */
  static double meanBytes(List<Sighting> uses) {
    Long2LongOpenHashMap largest = new Long2LongOpenHashMap(uses.size());
    Map<List<Long>, Long> parts = new HashMap<>();
    for (Sighting use : uses) {
      if (Event.isVariantOfPart(use.variant())) {
        parts.merge(List.of(use.number(), use.variant()), use.bytes(), Math::max);
      } else {
        largest.mergeLong(use.number(), use.bytes(), Math::max);
      }
    }
    Long2LongOpenHashMap inParts = new Long2LongOpenHashMap(0);
    parts.forEach((part, bytes) -> inParts.addTo(part.get(0), bytes));
    inParts.keySet().forEach(number -> largest.mergeLong(number, inParts.get(number), Math::max));
    return largest.values().longStream().filter(bytes -> bytes > 0).average().orElse(Double.NaN);
  }

  private void addSegments(List<String> names, long step, long base) {
    List<Sighting> all = names.stream().flatMap(name -> uses(name).stream()).toList();
    boolean live = names.stream().anyMatch(name -> profile(name).live);
    boolean clocked = live || names.stream().anyMatch(name -> profile(name).replaced);
    Restarts restarts = live ? new Restarts(all, step, shape.segmentSeconds()) : Restarts.NONE;
    List<List<Sighting>> renumbered =
        names.stream()
            .map(
                name ->
                    restarts.equals(Restarts.NONE)
                        ? uses(name)
                        : uses(name).stream().flatMap(restarts::renumber).toList())
            .toList();
    Timeline timeline = new Timeline(renumbered, (double) step, base, shape.segmentSeconds());
    for (int i = 0; i < names.size(); i++) {
      double sent = meanBytes(renumbered.get(i));
      renditions.put(
          names.get(i),
          new RenditionSegments(
              restarts,
              timeline,
              shape.segmentSeconds(),
              isSecondary(names.get(i)),
              Double.isNaN(sent) ? (double) assumedBytes : Math.rint(sent),
              clocked));
    }
  }

  private void findAudio() {
    uses.keySet().stream().filter(name -> profile(name).audio).forEach(audio::add);
    if (audio.isEmpty() && uses.size() > 1) {
      uses.keySet().stream()
          .filter(name -> profile(name).maybeAudio)
          .min(
              Comparator.comparingDouble(
                  name ->
                      uses(name).stream()
                          .mapToLong(Sighting::bytes)
                          .filter(bytes -> bytes > 0)
                          .average()
                          .orElse(Double.MAX_VALUE)))
          .ifPresent(audio::add);
    }
  }

  private boolean isSecondary(String name) {
    return audio.contains(name) && audio.size() < uses.size();
  }

  private RenditionProfile profile(String name) {
    return requireNonNull(profiles.get(name));
  }

  private List<Sighting> uses(String name) {
    return requireNonNull(uses.get(name));
  }
}
