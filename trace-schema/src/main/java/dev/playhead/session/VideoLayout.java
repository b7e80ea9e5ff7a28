package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Event;
import dev.playhead.trace.VideoFacts;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.LongStream;

/** How a video's requests map to blocks and positions. */
public final class VideoLayout {
  private final VideoFacts facts;
  private final Map<String, RenditionProfile> profiles;
  private final Ladder ladder;
  private final Shape shape;

  /**
   * What bears on all requests.
   *
   * @param chunkBytes the step in which a progressive file is followed
   * @param chunkSeconds its playing time, or NaN if the bitrate is only assumed
   */
  record Shape(
      double lengthSeconds,
      double bitrate,
      double segmentSeconds,
      long chunkBytes,
      double chunkSeconds) {}

  /** A rendition's facts. The bitrate is in bit/s, and what is unknown is NaN. */
  public record Rung(boolean audio, double bitrate, double segmentSeconds) {}

  VideoLayout(
      VideoFacts facts, Map<String, RenditionProfile> profiles, Ladder ladder, Shape shape) {
    this.facts = facts;
    this.profiles = profiles;
    this.ladder = ladder;
    this.shape = shape;
  }

  public VideoFacts facts() {
    return facts;
  }

  /** The distinct blocks that logged requests read. */
  public long blocks() {
    return ladder.renditions.values().stream().mapToLong(Rendition::blocks).sum();
  }

  public long bytes() {
    return ladder.renditions.values().stream().mapToLong(Rendition::bytes).sum();
  }

  public Rung rung(String rendition) {
    double stated = requireNonNull(profiles.get(rendition)).bitrate;
    double segmentBytes = rendition(rendition).segmentBytes();
    return new Rung(
        ladder.audio.contains(rendition),
        stated > 0 ? stated : Math.rint(8 * segmentBytes / shape.segmentSeconds()),
        Double.isNaN(segmentBytes) ? Double.NaN : shape.segmentSeconds());
  }

  /**
   * The time of the first event that means something else than under a layout from fewer events.
   */
  public long firstChangeMicros(VideoLayout earlier) {
    if (!shape.equals(earlier.shape)) {
      return Long.MIN_VALUE;
    }
    return earlier.profiles.entrySet().stream()
        .flatMapToLong(
            old ->
                old.getValue().objects.uses().stream()
                    .filter(
                        use ->
                            LongStream.of(use.firstMicros(), use.lastMicros())
                                .anyMatch(
                                    time ->
                                        !rendition(old.getKey())
                                            .locate(use.part(), time)
                                            .equals(
                                                earlier
                                                    .rendition(old.getKey())
                                                    .locate(use.part(), time))))
                    .mapToLong(LoggedObjects.Use::firstMicros))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Where the furthest segment that was requested starts, whatever length a catalogue gives. */
  public double furthestSeconds() {
    return profiles.entrySet().stream()
        .filter(own -> own.getValue().segmented && !own.getValue().live)
        .flatMap(
            own ->
                own.getValue().objects.uses().stream()
                    .max(Comparator.comparingLong(LoggedObjects.Use::number))
                    .map(use -> rendition(own.getKey()).locate(use.part(), use.firstMicros()))
                    .stream())
        .mapToDouble(fetch -> fetch.place().fromSeconds())
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  public double segmentSeconds() {
    return shape.segmentSeconds();
  }

  FetchedBlocks locate(Event request) {
    return rendition(RenditionProfile.name(request))
        .locate(RenditionProfile.part(request), request.timeMicros());
  }

  private Rendition rendition(String name) {
    return requireNonNull(ladder.renditions.get(name));
  }
}
