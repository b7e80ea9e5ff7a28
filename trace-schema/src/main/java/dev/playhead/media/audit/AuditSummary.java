package dev.playhead.media.audit;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the audit of a workspace's readings came to.
 *
 * @param requests the requests for media that were audited
 * @param checked the audited requests whose titles' claims were tested, and hold
 */
public record AuditSummary(long requests, long checked, List<Item> items) implements Serializable {
  public static final AuditSummary NONE = new AuditSummary(0, 0, List.of());

  /** What became of some titles. */
  public enum Outcome {
    /** A claim failed, so they have no positions. */
    UNPLACED,
    /** A claim failed, and the user's reading stands. */
    CONTRADICTED,
    /** They are read as whole files, and are fetched as segments are. */
    PIECES,
    /** They have no positions, since their names show no order. */
    UNORDERED,
    /** They may be renditions or pieces of other titles. */
    MAYBE_RENDITIONS,
    /** They are short, and are shown among advertisements or as those are. */
    MAYBE_ADVERTISEMENTS,
    JOINED,
    ADVERTISEMENT,
    LIVE,
    /** Their segments have another length than those of their layout. */
    OWN_LENGTH
  }

  /**
   * The titles with one outcome.
   *
   * @param example the one with the most requests; empty where they have no names
   * @param against with {@code cases}, the evidence against the claim, or the names that were
   *     joined
   */
  public record Item(
      Outcome outcome,
      @Nullable Claim claim,
      long titles,
      long requests,
      String example,
      long against,
      long cases)
      implements Serializable {}
}
