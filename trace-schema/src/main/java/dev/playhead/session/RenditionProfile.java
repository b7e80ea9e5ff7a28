package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.Sighting;
import dev.playhead.objects.Sightings;
import dev.playhead.objects.Spelling;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Recurrence;
import java.io.Serializable;
import java.util.Objects;
import java.util.function.Consumer;

/** What the requests for one rendition tell about it. Profiles of parts add up in any order. */
final class RenditionProfile implements Serializable {
  private static final long serialVersionUID = 1;

  /** A live stream may use a number again, so its uses are kept apart by periods of this length. */
  private static final long LIVE_PERIOD_MICROS = 120 * Micros.PER_SECOND;

  /** Each is labelled with its segment's number or its range's start, and with its variant. */
  final Sightings uses = new Sightings();

  boolean segmented;
  boolean audio;

  /** Its size has to tell whether it is audio. */
  boolean maybeAudio;

  /** Its numbers are only names. */
  boolean unordered;

  boolean live;

  /** Advertisements take the place of some of its segments. */
  boolean replaced;

  /** From one segment's number to the next; 0 if unknown. */
  long step;

  /** As a player or a manifest states it; 0 if unknown. */
  double bitrate;

  /** The name under which a request's rendition is stored. */
  static String name(Event request) {
    String rendition = request.rendition();
    // Segments and a file never share a name.
    return request.segment() != null
        ? Objects.requireNonNullElse(rendition, "default")
        : rendition == null ? "file" : rendition + " (file)";
  }

  /** The sighting of the request's {@link Recurrence} with those numbers. */
  static Sighting use(Event request, long[] numbers) {
    boolean segmented = request.segment() != null;
    boolean partial = request.status() != null && request.status() == 206;
    long range =
        request.rangeStart() != null
            ? numbers[Recurrence.RANGE_START]
            : partial ? Sighting.SOMEWHERE : Sighting.WHOLE;
    long number = segmented ? numbers[Recurrence.SEGMENT] : range;
    long variant = request.variant() == null ? 0 : request.variant();
    long key;
    long spelling;
    if (request.urlKey() != null) {
      key = numbers[Recurrence.URL_KEY];
      spelling = requireNonNull(request.spelling());
      // A range that the URL itself names is an object of its own.
      range = partial ? range : Sighting.WHOLE;
    } else if (request.isOfTrace()) {
      key = number;
      spelling = 0;
    } else {
      // Before keys were stored, the reading was the object, and a live stream's new sizes were
      // trusted.
      key =
          Digests.mix(
              Digests.mix(Digests.of(request.video() + "\n" + name(request)), variant),
              segmented ? number : -1);
      spelling =
          Spelling.WITHOUT_KEY
              | (segmented ? Spelling.SEGMENT : 0)
              | (Boolean.TRUE.equals(request.live()) ? Spelling.RENEWED : 0);
    }
    return Sighting.of(
        key, range, numbers[Recurrence.BYTES], number, variant, numbers[Recurrence.TIME], spelling);
  }

  Consumer<long[]> like(Event request) {
    boolean isLive = Boolean.TRUE.equals(request.live());

    segmented |= request.segment() != null;
    audio |= Boolean.TRUE.equals(request.audio());
    maybeAudio |= request.audio() == null;
    unordered |=
        request.isOfTrace() || (request.segmentStep() != null && request.segmentStep() == 0);
    live |= isLive;
    replaced |= Boolean.FALSE.equals(request.advertisement());
    step = Math.max(step, request.segmentStep() == null ? 0 : request.segmentStep());
    bitrate = request.bitrate() > bitrate ? request.bitrate() : bitrate;
    return numbers ->
        uses.add(use(request, numbers), isLive ? numbers[Recurrence.TIME] / LIVE_PERIOD_MICROS : 0);
  }

  void add(RenditionProfile other) {
    uses.add(other.uses);
    segmented |= other.segmented;
    audio |= other.audio;
    maybeAudio |= other.maybeAudio;
    unordered |= other.unordered;
    live |= other.live;
    replaced |= other.replaced;
    step = Math.max(step, other.step);
    bitrate = Math.max(bitrate, other.bitrate);
  }
}
