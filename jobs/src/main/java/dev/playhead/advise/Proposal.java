package dev.playhead.advise;

import dev.playhead.advise.stock.Deployment;
import dev.playhead.row.ChangeRow;
import org.jspecify.annotations.Nullable;

/**
 * One change with its outlook, before it has a rank.
 *
 * @param subject see {@link ChangeRow}
 */
record Proposal(
    Kind kind, String subject, Outlook outlook, Prescriber.Written written, Savings savings) {
  /** What is changed. */
  enum Kind {
    NOW,
    SETTINGS,
    SERVER,
    SIZE,
    HASHED,
    SHIELD,
    PREFETCH,
    RENDITION,
    TITLES,
    POLICY
  }

  /** What a change of the catalogue saves, and whom it concerns. */
  record Savings(
      @Nullable Long cacheBytes,
      @Nullable Long storageBytes,
      @Nullable Long titles,
      @Nullable Long viewers,
      double viewerShare) {
    static final Savings NONE = new Savings(null, null, null, null, Double.NaN);
  }

  /** A change has to lower something by this share. */
  private static final double NOTABLE = 0.01;

  Proposal(Kind kind, String subject, Outlook outlook, Prescriber.Written written) {
    this(kind, subject, outlook, written, Savings.NONE);
  }

  /** Whether it lowers the goal's measure, or else what its kind is meant to. */
  boolean isWorthNaming(Outlook now, Goal goal) {
    return !savings.equals(Savings.NONE)
        || isLower(goal.of(outlook), goal.of(now))
        || (kind == Kind.SIZE && isLower((double) outlook.totalBytes(), (double) now.totalBytes()))
        || (kind == Kind.PREFETCH
            && isLower(outlook.origin().missRatio(), now.origin().missRatio()));
  }

  private static boolean isLower(double after, double before) {
    return after < (1 - NOTABLE) * before;
  }

  ChangeRow row(int rank, Outlook now, Goal goal) {
    return new ChangeRow(
        rank,
        Deployment.word(kind),
        subject,
        outlook.edge().label(),
        outlook.layout().word(),
        outlook.edges(),
        outlook.edge().sizeBytes(),
        outlook.totalBytes(),
        outlook.origin().missRatio(),
        outlook.origin().missedBytes(),
        outlook.internalBytes(),
        outlook.busiestBytes(),
        outlook.oneLostMissRatio(),
        outlook.wastedBytes(),
        goal.measure().column,
        goal.of(outlook),
        goal.of(now) == 0 ? 0 : 1 - goal.of(outlook) / goal.of(now),
        savings.cacheBytes(),
        savings.storageBytes(),
        savings.titles(),
        savings.viewers(),
        savings.viewerShare(),
        AdviceRows.lines(written.caveats()),
        written.text());
  }
}
