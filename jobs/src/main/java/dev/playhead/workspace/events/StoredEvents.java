package dev.playhead.workspace.events;

import dev.playhead.row.RenditionRow;
import dev.playhead.session.VideoLayout;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Rules;
import dev.playhead.trace.VideoFacts;
import dev.playhead.workspace.Totals;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.roaringbitmap.RoaringBitmap;

/** What the videos of a task, or of a workspace, add up to. */
public final class StoredEvents implements Serializable {
  private static final long serialVersionUID = 1;

  long openPlays;
  long positionless;
  long robots;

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

  private Totals totals = Totals.NONE;
  private final RoaringBitmap hours = new RoaringBitmap();
  private long events;
  private boolean assumesSegmentLength;
  private boolean assumesBitrate;

  StoredEvents() {}

  public Totals totals() {
    return totals.finished(VideoDemand.gapMicros(hours));
  }

  public long events() {
    return events;
  }

  public long duplicates() {
    return duplicates;
  }

  public List<String> assumptions(Rules rules) {
    return Assumptions.of(
        rules, assumesSegmentLength, assumesBitrate && !rules.bitrateGiven(), positionless > 0);
  }

  /** Counts a whole video, passes on its renditions, and returns its row of the catalogue. */
  CatalogueEntry add(VideoState video, Rules rules, Consumer<RenditionRow> ladder) {
    VideoDemand demand = new VideoDemand();
    video.shares().forEach(share -> demand.add(share.demand()));
    VideoLayout layout = video.layout(rules);
    demand.ladder(layout, ladder);
    CatalogueEntry entry = demand.entry(layout);
    Totals own = demand.totals(entry, video.profile().isTrace());
    totals = totals.plus(own);
    events += demand.events;
    robots += demand.robots;
    hours.or(demand.hours);
    double length = video.listed().lengthSeconds();
    listed += video.listed().equals(VideoFacts.unknown(video.video())) ? 0 : 1;
    timed += length > 0 ? 1 : 0;
    double furthest = Math.max(video.profile().furthestSeconds(), layout.furthestSeconds());
    overrun += furthest > 2 * length + layout.segmentSeconds() ? 1 : 0;
    barelyPlayed += 100 * Math.max(furthest, entry.furthestSeconds()) < length ? 1 : 0;
    openPlays += demand.openPlays;
    positionless += demand.positionless;
    assumesSegmentLength |= video.profile().assumesSegmentLength() && own.sessions() > 0;
    assumesBitrate |= demand.usesBitrate && Double.isNaN(entry.bitrate());
    return entry;
  }

  void add(StoredEvents other) {
    totals = totals.plus(other.totals);
    events += other.events;
    robots += other.robots;
    hours.or(other.hours);
    listed += other.listed;
    timed += other.timed;
    overrun += other.overrun;
    barelyPlayed += other.barelyPlayed;
    openPlays += other.openPlays;
    positionless += other.positionless;
    assumesSegmentLength |= other.assumesSegmentLength;
    assumesBitrate |= other.assumesBitrate;
  }
}
