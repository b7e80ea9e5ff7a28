package dev.playhead.characterize;

import dev.playhead.row.DropoffRow;
import dev.playhead.row.HotspotRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The most striking spots of one habit in all videos, and how many segments were searched for them.
 */
final class Spots implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_SIGNIFICANT = 1000;
  private static final int LISTED = 100;

  /** The chance that a log without any hot spot gets one marked. */
  private static final double FALSE_ALARM = 0.05;

  private static final Comparator<Spot> BY_PLACE =
      Comparator.comparing(Spot::video).thenComparingDouble(Spot::fromSeconds);
  private static final Comparator<Spot> BY_EXCESS =
      Comparator.comparingDouble(Spot::excess).reversed().thenComparing(BY_PLACE);
  private static final Comparator<Spot> BY_CHANCE =
      Comparator.comparingDouble(Spot::chance).thenComparing(BY_EXCESS);

  private final Habit habit;
  private final List<Spot> spots = new ArrayList<>();
  private long tested;

  Spots(Habit habit) {
    this.habit = habit;
  }

  void search(SpotFinder video) {
    tested += video.tests();
    video.spots().forEach(this::offer);
  }

  void add(Spots other) {
    tested += other.tested;
    other.spots.forEach(this::offer);
  }

  List<HotspotRow> hotspots() {
    List<HotspotRow> rows = new ArrayList<>();
    for (Spot spot : ranked()) {
      rows.add(
          new HotspotRow(
              rows.size() + 1,
              spot.video(),
              spot.fromSeconds(),
              spot.toSeconds(),
              spot.replays(),
              spot.views(),
              spot.count(),
              spot.outOf(),
              spot.expected(),
              pValue(spot),
              isSignificant(spot)));
    }
    return rows;
  }

  List<DropoffRow> dropoffs() {
    List<DropoffRow> rows = new ArrayList<>();
    for (Spot spot : ranked()) {
      rows.add(
          new DropoffRow(
              habit.name().toLowerCase(Locale.ROOT),
              rows.size() + 1,
              spot.video(),
              spot.fromSeconds(),
              spot.toSeconds(),
              spot.count(),
              spot.outOf(),
              spot.expected(),
              pValue(spot),
              isSignificant(spot)));
    }
    return rows;
  }

  /** The significant ones, and then the busiest of the others. */
  private List<Spot> ranked() {
    List<Spot> significant =
        spots.stream()
            .filter(this::isSignificant)
            .sorted(BY_CHANCE)
            .limit(MOST_SIGNIFICANT)
            .sorted(BY_EXCESS)
            .toList();
    return Stream.concat(
            significant.stream(),
            spots.stream()
                .filter(spot -> !isSignificant(spot))
                .sorted(busiest())
                .limit(Math.max(0, LISTED - significant.size())))
        .toList();
  }

  private Comparator<Spot> busiest() {
    return Comparator.comparingLong(
            (Spot spot) -> habit == Habit.REPLAY ? spot.replays() : spot.count())
        .reversed()
        .thenComparing(BY_PLACE);
  }

  /** With Bonferroni's correction, which holds although neighbouring segments go together. */
  private double pValue(Spot spot) {
    return Math.min(1, spot.chance() * tested);
  }

  private boolean isSignificant(Spot spot) {
    return pValue(spot) <= FALSE_ALARM;
  }

  private void offer(Spot spot) {
    spots.add(spot);
    if (spots.size() > 4 * MOST_SIGNIFICANT) {
      List<Spot> kept =
          Stream.concat(
                  spots.stream().sorted(BY_CHANCE).limit(MOST_SIGNIFICANT),
                  spots.stream().sorted(busiest()).limit(LISTED))
              .distinct()
              .toList();
      spots.clear();
      spots.addAll(kept);
    }
  }
}
