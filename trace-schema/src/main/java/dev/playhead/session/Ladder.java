package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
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
  final Map<String, Rendition> renditions = new HashMap<>();
  final Set<String> audio = new HashSet<>();

  private final Map<String, List<LoggedObjects.Use>> uses = new TreeMap<>();
  private final Map<String, RenditionProfile> profiles;
  private final VideoLayout.Shape shape;

  /** {@code assumedBytes} is the size of a segment that the log never shows. */
  Ladder(
      Map<String, RenditionProfile> profiles,
      VideoLayout.Shape shape,
      int firstSegment,
      long assumedBytes) {
    this.profiles = profiles;
    this.shape = shape;
    profiles.forEach((name, profile) -> uses.put(name, profile.objects.uses()));
    findAudio();
    long lowest =
        uses.keySet().stream()
            .filter(name -> profile(name).segmented && !profile(name).unordered)
            .flatMap(name -> uses(name).stream())
            .mapToLong(LoggedObjects.Use::number)
            .min()
            .orElse(0);
    Map<List<Object>, List<String>> clocks = new LinkedHashMap<>();
    uses.forEach(
        (name, own) -> {
          RenditionProfile profile = profile(name);
          if (!profile.segmented) {
            renditions.put(
                name,
                new RenditionFile(
                    name,
                    own,
                    new RenditionFile.Reading(
                        profile.step > 0 ? shape.segmentSeconds() : Double.NaN,
                        shape.chunkBytes(),
                        shape.chunkSeconds(),
                        isSecondary(name))));
          } else if (profile.unordered) {
            renditions.put(
                name,
                new RenditionSegments(
                    name, own, assumedBytes, Restarts.NONE, null, Double.NaN, isSecondary(name)));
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
      addSegments(names, step, step > 1 ? 0 : base, assumedBytes);
    }
  }

  private void addSegments(List<String> names, long step, long base, long assumedBytes) {
    Restarts restarts =
        names.stream().anyMatch(name -> profile(name).live)
            ? new Restarts(
                names.stream().flatMap(name -> uses(name).stream()).toList(),
                step,
                shape.segmentSeconds())
            : Restarts.NONE;
    List<List<LoggedObjects.Use>> renumbered =
        names.stream()
            .map(name -> uses(name).stream().flatMap(restarts::renumber).toList())
            .toList();
    Timeline timeline = new Timeline(renumbered, (double) step, base, shape.segmentSeconds());
    for (int i = 0; i < names.size(); i++) {
      renditions.put(
          names.get(i),
          new RenditionSegments(
              names.get(i),
              renumbered.get(i),
              assumedBytes,
              restarts,
              timeline,
              shape.segmentSeconds(),
              isSecondary(names.get(i))));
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
                          .mapToLong(LoggedObjects.Use::bytes)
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

  private List<LoggedObjects.Use> uses(String name) {
    return requireNonNull(uses.get(name));
  }
}
