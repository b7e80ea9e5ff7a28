package dev.playhead.workspace.events;

import dev.playhead.row.RenditionRow;
import dev.playhead.session.VideoLayout;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Event;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Totals;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/** What the videos of a task, or of a workspace, add up to. */
public final class StoredEvents implements Serializable {
  private static final long serialVersionUID = 1;

  long openPlays;
  long positionless;
  long downloads;
  long robots;
  long viewings;
  long overlong;

  /**
   * The videos that the catalogue lists, those with a length there, and those played far beyond or
   * short of it.
   */
  long listed;

  long timed;
  long overrun;
  long barelyPlayed;

  /** Among the events just added. */
  long duplicates;

  long otherCopies;

  /** How many stored events went, and how many other requests. */
  long withdrawn;

  long withdrawnOthers;

  private Trace trace = new Trace(0, 0, 0, 0);
  private Totals totals = Totals.NONE;
  private final RoaringBitmap hours = new RoaringBitmap();
  private long events;
  private long keyless;
  private boolean assumesSegmentLength;
  private boolean assumesBitrate;

  private record Trace(long requests, long requestedBytes, long objects, long bytes)
      implements Serializable {
    Trace plus(Trace other) {
      return new Trace(
          requests + other.requests,
          requestedBytes + other.requestedBytes,
          objects + other.objects,
          bytes + other.bytes);
    }
  }

  StoredEvents() {}

  public Totals totals() {
    return totals.finished(VideoDemand.gapMicros(hours), trace.requests() > 0);
  }

  public long events() {
    return events;
  }

  public long duplicates() {
    return duplicates;
  }

  /** The other requests that were copies. They count as skipped like the rest. */
  public long otherCopies() {
    return otherCopies;
  }

  /** The requests from before keys were stored. */
  public long keyless() {
    return keyless;
  }

  public long withdrawn() {
    return withdrawn;
  }

  public long withdrawnOthers() {
    return withdrawnOthers;
  }

  public List<String> assumptions(Rules rules) {
    return Assumptions.of(
        rules, assumesSegmentLength, assumesBitrate && !rules.bitrateGiven(), positionless > 0);
  }

  /** Counts a whole video, or a unit of a trace. */
  void add(VideoState video, VideoLayout layout, VideoDemand demand, CatalogueEntry entry) {
    Totals ofVideo = demand.totals(entry, !Event.videoOf(video.video()).equals(video.video()));
    totals = totals.plus(ofVideo);
    events += demand.events;
    robots += demand.robots;
    viewings += demand.viewings;
    overlong += demand.overlong;
    keyless += demand.keyless;
    hours.or(demand.hours);
    double length = video.listed().lengthSeconds();
    listed += video.listed().equals(VideoFacts.unknown(video.video())) ? 0 : 1;
    timed += length > 0 ? 1 : 0;
    double furthest = Math.max(video.profile().furthestSeconds(), layout.furthestSeconds());
    overrun += furthest > 2 * length + layout.segmentSeconds() ? 1 : 0;
    barelyPlayed += 100 * Math.max(furthest, entry.furthestSeconds()) < length ? 1 : 0;
    openPlays += demand.openPlays;
    positionless += demand.positionless;
    downloads += demand.downloads;
    assumesSegmentLength |= video.profile().assumesSegmentLength() && ofVideo.sessions() > 0;
    assumesBitrate |= demand.usesBitrate && Double.isNaN(entry.bitrate());
  }

  void addToTrace(CatalogueEntry unit, RenditionRow requested) {
    trace =
        trace.plus(new Trace(requested.requests(), requested.bytes(), unit.blocks(), unit.bytes()));
  }

  /** The trace's rows of the catalogue and of the renditions, if there is one. */
  void writeTrace(Change change) throws IOException {
    if (trace.requests() > 0) {
      change.add(
          Tables.CATALOGUE,
          List.of(
              new CatalogueEntry(
                  Event.TRACE,
                  null,
                  Double.NaN,
                  Double.NaN,
                  Double.NaN,
                  trace.requests(),
                  trace.objects(),
                  trace.bytes(),
                  null)));
      change.add(
          Tables.RENDITIONS,
          List.of(
              new RenditionRow(
                  Event.TRACE,
                  "default",
                  false,
                  Double.NaN,
                  trace.requests(),
                  trace.requestedBytes(),
                  Double.NaN)));
    }
  }

  void add(StoredEvents other) {
    totals = totals.plus(other.totals);
    trace = trace.plus(other.trace);
    events += other.events;
    robots += other.robots;
    viewings += other.viewings;
    overlong += other.overlong;
    keyless += other.keyless;
    hours.or(other.hours);
    listed += other.listed;
    timed += other.timed;
    overrun += other.overrun;
    barelyPlayed += other.barelyPlayed;
    openPlays += other.openPlays;
    positionless += other.positionless;
    downloads += other.downloads;
    assumesSegmentLength |= other.assumesSegmentLength;
    assumesBitrate |= other.assumesBitrate;
  }
}
