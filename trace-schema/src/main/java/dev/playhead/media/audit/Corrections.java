package dev.playhead.media.audit;

import dev.playhead.trace.Correction;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;

/** Gives events what the audit found of their titles. Doing so twice changes nothing more. */
public final class Corrections implements Serializable {
  public static final Corrections NONE = new Corrections(List.of());

  /** A rendition's name begins with this where it is a name that was joined to others. */
  private static final String JOINED = "@";

  private static final long serialVersionUID = 1;

  private final HashMap<String, Correction> byName = new HashMap<>();
  private final LongOpenHashSet digests = new LongOpenHashSet();

  public Corrections(Collection<Correction> corrections) {
    for (Correction correction : corrections) {
      byName.put(correction.name(), correction);
      digests.add(Digests.of(correction.name()));
    }
  }

  public boolean isEmpty() {
    return byName.isEmpty();
  }

  /** Whether it may change the events of the video with that digest. */
  public boolean concerns(long video) {
    return digests.contains(video);
  }

  public Event apply(Event event) {
    Correction correction = event.status() == null ? null : byName.get(event.video());
    if (correction == null) {
      return event;
    }
    String rendition = event.rendition();
    boolean joins = correction.rendition() && !String.valueOf(rendition).startsWith(JOINED);
    Long step = event.segmentStep();
    boolean placed = event.segment() != null || step != null;
    if (placed && (correction.segmentStep() == 0 || (step != null && step == 0))) {
      step = correction.segmentStep();
    }
    return event.read(
        new Event.Name(
            correction.video(),
            joins
                ? JOINED + correction.name() + (rendition == null ? "" : "/" + rendition)
                : rendition,
            event.segment(),
            event.firstSegment(),
            (joins && correction.audio()) ? Boolean.TRUE : event.audio(),
            step,
            placed ? Boolean.valueOf(correction.live()) : event.live(),
            event.variant(),
            (placed && correction.segmentSeconds() > 0)
                ? correction.segmentSeconds()
                : event.durationSeconds(),
            correction.advertisement()));
  }
}
