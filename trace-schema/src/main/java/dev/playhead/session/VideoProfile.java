package dev.playhead.session;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a first pass over a video's events tells about the video itself. */
public final class VideoProfile implements Consumer<Event> {
  private final VideoFacts catalogued;

  /** For each rendition, the largest size logged for each segment. */
  private final Map<String, Map<Long, Long>> segments = new HashMap<>();

  private final Map<Double, Long> durations = new HashMap<>();
  private @Nullable String title;
  private double length;
  private double bitrate;
  private int firstSegment = 1;
  private long fileBytes;
  private boolean ranges;
  private boolean pictures;

  /** What the catalogue says outranks the log. */
  public VideoProfile(VideoFacts catalogued) {
    this.catalogued = catalogued;
  }

  @Override
  public void accept(Event event) {
    title = title == null ? event.title() : title;
    length = event.lengthSeconds() > length ? event.lengthSeconds() : length;
    bitrate = event.bitrate() > bitrate ? event.bitrate() : bitrate;
    if (event.action() != Action.REQUEST) {
      return;
    }
    long bytes = Objects.requireNonNullElse(event.bytes(), 0L);
    boolean audio = Boolean.TRUE.equals(event.audio());
    pictures |= !audio;
    if (event.segment() == null) {
      ranges |= event.rangeStart() != null;
      fileBytes = Math.max(fileBytes, bytes);
      return;
    }
    segments
        .computeIfAbsent(VideoLayout.rendition(event), unused -> new HashMap<>())
        .merge(event.segment(), bytes, Math::max);
    firstSegment = Math.min(firstSegment, Objects.requireNonNullElse(event.firstSegment(), 0));
    if (!audio && event.durationSeconds() > 0 && durations.size() < 1000) {
      durations.merge(event.durationSeconds(), 1L, Long::sum);
    }
  }

  public VideoFacts facts() {
    return catalogued.orElse(
        new VideoFacts(
            catalogued.video(),
            title,
            length > 0 ? length : Double.NaN,
            bitrate > 0 ? bitrate : Double.NaN));
  }

  /** Whether positions rest on the segment length of the settings. */
  public boolean assumesSegmentLength() {
    return durations.isEmpty() && !segments.isEmpty();
  }

  VideoLayout layout(Rules rules) {
    double seconds =
        durations.entrySet().stream()
            .max(
                Map.Entry.<Double, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .orElse(rules.segmentSeconds());
    long lowest =
        segments.values().stream()
            .flatMap(sizes -> sizes.keySet().stream())
            .min(Long::compare)
            .orElse(0L);
    // A live stream's numbers run from some point in the past, so positions count from its lowest.
    long base = lowest * seconds > Event.LONGEST_SECONDS ? lowest : Math.min(firstSegment, lowest);
    Map<String, RenditionSegments> renditions = new HashMap<>();
    segments.forEach(
        (name, sizes) ->
            renditions.put(
                name, new RenditionSegments(sizes, base, seconds, rules.bytes(facts(), seconds))));
    boolean bitrateKnown = rules.bitrateGiven() || !Double.isNaN(facts().bitrate());
    return new VideoLayout(
        renditions,
        seconds,
        pictures,
        ranges,
        rules.bytes(facts(), rules.blockSeconds()),
        bitrateKnown ? rules.blockSeconds() : Double.NaN,
        Math.max(1, fileBytes));
  }
}
