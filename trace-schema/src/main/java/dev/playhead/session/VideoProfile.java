package dev.playhead.session;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import it.unimi.dsi.fastutil.doubles.Double2LongOpenHashMap;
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

  private final Map<String, RenditionProfile> renditions = new HashMap<>();
  private final Double2LongOpenHashMap durations = new Double2LongOpenHashMap(0);
  private @Nullable Title title;
  private @Nullable String course;

  private double furthest;
  private double length;
  private double bitrate;
  private int firstSegment = 1;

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
    long[] numbers = new long[Recurrence.NUMBERS];
    Recurrence.numbers(event, numbers);
    like(event).accept(numbers);
  }

  /** Takes the numbers of each {@link Recurrence} of the event, of which there must be one. */
  public Consumer<long[]> like(Event first) {
    offerCourse(first.course());
    furthest = first.positionSeconds() > furthest ? first.positionSeconds() : furthest;
    length = first.lengthSeconds() > length ? first.lengthSeconds() : length;
    bitrate = first.bitrate() > bitrate ? first.bitrate() : bitrate;
    boolean request = first.action() == Action.REQUEST && !first.isOther();
    Consumer<long[]> uses =
        request ? rendition(RenditionProfile.name(first)).like(first) : numbers -> {};
    if (request) {
      firstSegment = Math.min(firstSegment, Objects.requireNonNullElse(first.firstSegment(), 0));
    }
    boolean timed = request && !Boolean.TRUE.equals(first.audio()) && first.durationSeconds() > 0;
    String text = first.title();
    return numbers -> {
      long timeMicros = numbers[Recurrence.TIME];
      firstMicros = Math.min(firstMicros, timeMicros);
      if (text != null) {
        offer(
            new Title(
                text,
                timeMicros,
                Recurrence.place(first, numbers),
                Event.origin(first.input(), numbers[Recurrence.LINE])));
      }
      if (timed) {
        durations.addTo(first.durationSeconds(), 1);
      }
      uses.accept(numbers);
    };
  }

  /** Takes in the profile of other events of the video. */
  public void add(VideoProfile other) {
    other.renditions.forEach((name, theirs) -> rendition(name).add(theirs));
    other
        .durations
        .double2LongEntrySet()
        .forEach(entry -> durations.addTo(entry.getDoubleKey(), entry.getLongValue()));
    if (other.title != null) {
      offer(other.title);
    }
    offerCourse(other.course);

    furthest = Math.max(furthest, other.furthest);
    length = Math.max(length, other.length);
    bitrate = Math.max(bitrate, other.bitrate);
    firstSegment = Math.min(firstSegment, other.firstSegment);

    firstMicros = Math.min(firstMicros, other.firstMicros);
  }

  /** The time of its first event. */
  public long firstMicros() {
    return firstMicros;
  }

  /** The furthest position that a player logged, whatever length a catalogue gives. */
  public double furthestSeconds() {
    return furthest;
  }

  /** Whether positions rest on the segment length of the settings. */
  public boolean assumesSegmentLength() {
    return durations.isEmpty()
        && renditions.values().stream()
            .anyMatch(file -> !file.unordered && (file.segmented || file.step > 0));
  }

  /** What the catalogue says outranks the log. */
  public VideoLayout layout(VideoFacts catalogued, Rules rules) {
    VideoFacts facts =
        catalogued.orElse(
            new VideoFacts(
                catalogued.video(),
                title == null ? null : title.text(),
                length > 0 ? length : Double.NaN,
                bitrate > 0 ? bitrate : Double.NaN,
                course));
    double seconds =
        durations.double2LongEntrySet().stream()
            .max(
                Map.Entry.<Double, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .orElse(rules.segmentSeconds());
    boolean bitrateKnown = rules.bitrateGiven() || !Double.isNaN(facts.bitrate());
    VideoLayout.Shape shape =
        new VideoLayout.Shape(
            facts.lengthSeconds(),
            facts.bitrate(),
            seconds,
            rules.bytes(facts, rules.blockSeconds()),
            bitrateKnown ? rules.blockSeconds() : Double.NaN);
    long assumedBytes = rules.bytes(facts, seconds);
    Ladder ladder = new Ladder(renditions, shape, firstSegment, assumedBytes);
    // A bitrate that is only read from the log must not change the objects' chunks.
    return new VideoLayout(
        facts,
        renditions,
        ladder,
        new VideoBlocks(ladder, rules.bytes(catalogued, rules.blockSeconds()), assumedBytes),
        shape);
  }

  private RenditionProfile rendition(String name) {
    return renditions.computeIfAbsent(name, unused -> new RenditionProfile());
  }

  private void offer(Title other) {
    title = title == null || Title.ORDER.compare(other, title) < 0 ? other : title;
  }

  /** Of several, the first in the alphabet counts. */
  private void offerCourse(@Nullable String other) {
    course = other != null && (course == null || other.compareTo(course) < 0) ? other : course;
  }
}
