package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.Sighting;
import dev.playhead.row.ObjectRow;
import dev.playhead.trace.Event;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.VideoFacts;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** How a video's requests map to objects, blocks and positions. */
public final class VideoLayout {
  private final VideoFacts facts;
  private final Map<String, RenditionProfile> profiles;
  private final Ladder ladder;
  private final VideoBlocks blocks;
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

  /** The distinct blocks that logged requests read. */
  public record Footprint(long blocks, long bytes) {}

  VideoLayout(
      VideoFacts facts,
      Map<String, RenditionProfile> profiles,
      Ladder ladder,
      VideoBlocks blocks,
      Shape shape) {
    this.facts = facts;
    this.profiles = profiles;
    this.ladder = ladder;
    this.blocks = blocks;
    this.shape = shape;
  }

  public VideoFacts facts() {
    return facts;
  }

  public Footprint footprint() {
    return blocks.footprint();
  }

  /** Passes on the objects that have requests, and takes their counts out of the map. */
  public void objects(Long2LongMap requests, Consumer<ObjectRow> rows) {
    blocks.objects(Event.videoOf(facts.video()), requests, rows);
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
    long first = Long.MAX_VALUE;
    for (Map.Entry<String, List<Sighting>> old : earlier.ladder.uses.entrySet()) {
      for (Sighting use : old.getValue()) {
        LongPredicate differs =
            time ->
                !locate(old.getKey(), use, time).equals(earlier.locate(old.getKey(), use, time));
        if (use.firstMicros() < first
            && (differs.test(use.firstMicros()) || differs.test(use.lastMicros()))) {
          first = use.firstMicros();
        }
      }
    }
    return first;
  }

  /** Where the furthest segment that was requested starts, whatever length a catalogue gives. */
  public double furthestSeconds() {
    return profiles.entrySet().stream()
        .filter(entry -> entry.getValue().segmented && !entry.getValue().live)
        .flatMap(
            entry ->
                requireNonNull(ladder.uses.get(entry.getKey())).stream()
                    .max(Comparator.comparingLong(Sighting::number))
                    .map(
                        use ->
                            rendition(entry.getKey())
                                .place(use.number(), use.bytes(), use.firstMicros()))
                    .stream())
        .mapToDouble(FetchedBlocks.Place::fromSeconds)
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  public double segmentSeconds() {
    return shape.segmentSeconds();
  }

  FetchedBlocks locate(Event request) {
    long[] numbers = new long[Recurrence.NUMBERS];
    Recurrence.numbers(request, numbers);
    return locate(
        RenditionProfile.name(request),
        RenditionProfile.use(request, numbers),
        request.timeMicros());
  }

  private FetchedBlocks locate(String rendition, Sighting use, long timeMicros) {
    return blocks.locate(rendition(rendition), use, timeMicros);
  }

  private RenditionPlaces rendition(String name) {
    return requireNonNull(ladder.renditions.get(name));
  }
}
