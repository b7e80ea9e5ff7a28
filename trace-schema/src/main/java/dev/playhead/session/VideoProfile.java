package dev.playhead.session;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a video's events tell about the video itself. Profiles of parts add up in any order. */
public final class VideoProfile implements Consumer<Event>, Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, LoggedSegments> segments = new HashMap<>();
  private final Map<Double, Long> durations = new HashMap<>();
  private @Nullable Title title;
  private double length;
  private double bitrate;
  private int firstSegment = 1;
  private long fileBytes;
  private boolean ranges;
  private boolean pictures;
  private long firstMicros = Long.MAX_VALUE;

  /** The earliest one counts. */
  private record Title(String text, long timeMicros, long place, long origin)
      implements Serializable {
    static final Comparator<Title> ORDER =
        Comparator.comparingLong(Title::timeMicros)
            .thenComparingLong(Title::place)
            .thenComparingLong(Title::origin);
  }

  @Override
  public void accept(Event event) {
    firstMicros = Math.min(firstMicros, event.timeMicros());
    if (event.title() != null) {
      offer(new Title(event.title(), event.timeMicros(), event.place(), event.origin()));
    }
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
    rendition(VideoLayout.rendition(event)).add(event.segment(), bytes, event.timeMicros());
    firstSegment = Math.min(firstSegment, Objects.requireNonNullElse(event.firstSegment(), 0));
    if (!audio && event.durationSeconds() > 0) {
      durations.merge(event.durationSeconds(), 1L, Long::sum);
    }
  }

  /** Takes in the profile of other events of the video. */
  public void add(VideoProfile other) {
    other.segments.forEach((name, theirs) -> rendition(name).add(theirs));
    other.durations.forEach((seconds, count) -> durations.merge(seconds, count, Long::sum));
    if (other.title != null) {
      offer(other.title);
    }
    length = Math.max(length, other.length);
    bitrate = Math.max(bitrate, other.bitrate);
    firstSegment = Math.min(firstSegment, other.firstSegment);
    fileBytes = Math.max(fileBytes, other.fileBytes);
    ranges |= other.ranges;
    pictures |= other.pictures;
    firstMicros = Math.min(firstMicros, other.firstMicros);
  }

  /** The time of its first event. */
  public long firstMicros() {
    return firstMicros;
  }

  /** Whether positions rest on the segment length of the settings. */
  public boolean assumesSegmentLength() {
    return durations.isEmpty() && !segments.isEmpty();
  }

  /** What the catalogue says outranks the log. */
  public VideoLayout layout(VideoFacts catalogued, Rules rules) {
    VideoFacts facts =
        catalogued.orElse(
            new VideoFacts(
                catalogued.video(),
                title == null ? null : title.text(),
                length > 0 ? length : Double.NaN,
                bitrate > 0 ? bitrate : Double.NaN));
    double seconds =
        durations.entrySet().stream()
            .max(
                Map.Entry.<Double, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .orElse(rules.segmentSeconds());
    long lowest = segments.values().stream().flatMapToLong(LoggedSegments::numbers).min().orElse(0);
    // A live stream's numbers run from some point in the past, so positions count from its lowest.
    long base = lowest * seconds > Event.LONGEST_SECONDS ? lowest : Math.min(firstSegment, lowest);
    Map<String, RenditionSegments> renditions = new HashMap<>();
    segments.forEach(
        (name, logged) ->
            renditions.put(
                name, new RenditionSegments(logged, base, seconds, rules.bytes(facts, seconds))));
    boolean bitrateKnown = rules.bitrateGiven() || !Double.isNaN(facts.bitrate());
    return new VideoLayout(
        facts,
        renditions,
        new VideoLayout.Shape(
            facts.lengthSeconds(),
            facts.bitrate(),
            seconds,
            pictures,
            ranges,
            rules.bytes(facts, rules.blockSeconds()),
            bitrateKnown ? rules.blockSeconds() : Double.NaN,
            Math.max(1, fileBytes)));
  }

  private LoggedSegments rendition(String name) {
    return segments.computeIfAbsent(name, unused -> new LoggedSegments());
  }

  private void offer(Title other) {
    title = title == null || Title.ORDER.compare(other, title) < 0 ? other : title;
  }
}
