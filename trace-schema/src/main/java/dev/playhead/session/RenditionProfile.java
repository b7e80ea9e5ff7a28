package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.Sighting;
import dev.playhead.objects.Sightings;
import dev.playhead.objects.Spelling;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import java.io.Serializable;
import java.util.Objects;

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

  static Sighting use(Event request) {
    Long segment = request.segment();
    Long start = request.rangeStart();
    boolean partial = request.status() != null && request.status() == 206;
    long range = start != null ? start : partial ? Sighting.SOMEWHERE : Sighting.WHOLE;
    long number = segment != null ? segment : range;
    long variant = request.variant() == null ? 0 : request.variant();
    long bytes = request.bytes() == null ? 0 : request.bytes();
    if (request.urlKey() != null) {
      // A range that the URL itself names is an object of its own.
      return Sighting.of(
          request.urlKey(),
          partial ? range : Sighting.WHOLE,
          bytes,
          number,
          variant,
          request.timeMicros(),
          requireNonNull(request.spelling()));
    }
    if (request.isOfTrace()) {
      return Sighting.of(number, Sighting.WHOLE, bytes, number, 0, request.timeMicros(), 0);
    }
    // Before keys were stored, the reading was the object, and a live stream's new sizes were
    // trusted.
    long key =
        Digests.mix(
            Digests.mix(Digests.of(request.video() + "\n" + name(request)), variant),
            segment == null ? -1 : segment);
    long spelling =
        Spelling.WITHOUT_KEY
            | (segment != null ? Spelling.SEGMENT : 0)
            | (Boolean.TRUE.equals(request.live()) ? Spelling.RENEWED : 0);
    return Sighting.of(key, range, bytes, number, variant, request.timeMicros(), spelling);
  }

  void add(Event request) {
    boolean isLive = Boolean.TRUE.equals(request.live());
    uses.add(use(request), isLive ? request.timeMicros() / LIVE_PERIOD_MICROS : 0);
    segmented |= request.segment() != null;
    audio |= Boolean.TRUE.equals(request.audio());
    maybeAudio |= request.audio() == null;
    unordered |=
        request.isOfTrace() || (request.segmentStep() != null && request.segmentStep() == 0);
    live |= isLive;
    step = Math.max(step, request.segmentStep() == null ? 0 : request.segmentStep());
    bitrate = request.bitrate() > bitrate ? request.bitrate() : bitrate;
  }

  void add(RenditionProfile other) {
    uses.add(other.uses);
    segmented |= other.segmented;
    audio |= other.audio;
    maybeAudio |= other.maybeAudio;
    unordered |= other.unordered;
    live |= other.live;
    step = Math.max(step, other.step);
    bitrate = Math.max(bitrate, other.bitrate);
  }
}
