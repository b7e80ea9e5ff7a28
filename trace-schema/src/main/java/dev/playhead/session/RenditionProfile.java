package dev.playhead.session;

import dev.playhead.trace.Event;
import java.io.Serializable;
import java.util.Objects;

/** What the requests for one rendition tell about it. Profiles of parts add up in any order. */
final class RenditionProfile implements Serializable {
  private static final long serialVersionUID = 1;

  final LoggedObjects objects = new LoggedObjects();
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

  static LoggedObjects.Part part(Event request) {
    Long segment = request.segment();
    Long start = request.rangeStart();
    long number =
        segment != null
            ? segment
            : start != null
                ? start
                : Objects.equals(request.status(), 206)
                    ? RenditionFile.SOMEWHERE
                    : LoggedObjects.WHOLE;
    return new LoggedObjects.Part(
        number,
        Objects.requireNonNullElse(request.variant(), 0L),
        segment != null && start != null ? start : LoggedObjects.WHOLE,
        Objects.requireNonNullElse(request.bytes(), 0L));
  }

  void add(Event request) {
    boolean isLive = Boolean.TRUE.equals(request.live());
    objects.add(part(request), request.timeMicros(), isLive);
    segmented |= request.segment() != null;
    audio |= Boolean.TRUE.equals(request.audio());
    maybeAudio |= request.audio() == null;
    unordered |= request.isOfTrace() || Objects.equals(request.segmentStep(), 0L);
    live |= isLive;
    step = Math.max(step, Objects.requireNonNullElse(request.segmentStep(), 0L));
    bitrate = request.bitrate() > bitrate ? request.bitrate() : bitrate;
  }

  void add(RenditionProfile other) {
    objects.add(other.objects);
    segmented |= other.segmented;
    audio |= other.audio;
    maybeAudio |= other.maybeAudio;
    unordered |= other.unordered;
    live |= other.live;
    step = Math.max(step, other.step);
    bitrate = Math.max(bitrate, other.bitrate);
  }
}
