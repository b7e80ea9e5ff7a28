package dev.playhead.media;

import dev.playhead.trace.Units;
import java.io.Serializable;
import java.util.List;

/**
 * How a service names some of its media, as learned from a log.
 *
 * @param example a URL without its tokens
 * @param explained the share of the sampled requests that lie in runs of consecutive segments
 * @param settled there was enough evidence, so appends keep to it
 */
public record UrlLayout(
    String pattern,
    Naming naming,
    Numbering numbering,
    Viewers viewers,
    String example,
    double explained,
    boolean settled)
    implements Serializable {
  /** Where the names come from. */
  public enum Naming {
    /** The groups of the user's pattern. */
    GIVEN,
    /** The groups of the pattern. */
    LEARNED,
    /** A known packager's habits, which the log does not contradict. */
    KNOWN
  }

  /**
   * How positions are read.
   *
   * @param step from one segment's number to the next, or 1 for byte ranges that are segments; 0
   *     where there are no positions
   * @param seconds the length of a segment, or 0 if the log does not show it
   * @param pieces each URL is a piece of its video, though its place may be unknown
   * @param perLap the segments in a folder, where their numbers start again in the next; else 0
   */
  public record Numbering(
      long step, int first, double seconds, boolean live, boolean pieces, long perLap)
      implements Serializable {}

  /**
   * How viewers fetch.
   *
   * @param audio the renditions that run beside another
   * @param audioBySize each title has its own names for renditions, and its smallest is audio
   * @param tokenPerSession a token tells a session from others
   * @param crowded many viewers share an address and a browser
   * @param roaming sessions change their addresses every few requests
   */
  public record Viewers(
      List<String> audio,
      boolean audioBySize,
      boolean tokenPerSession,
      boolean crowded,
      boolean roaming)
      implements Serializable {}

  /** What was found and how surely, for people. */
  public String describe(double share) {
    String positions =
        numbering.step() == 0
            ? numbering.pieces()
                ? "the log shows no order among these, so positions are null"
                : "whole files"
            : "segments"
                + (numbering.seconds() > 0
                    ? " of " + Units.rounded(numbering.seconds()) + " s"
                    : "")
                + (numbering.perLap() > 0 ? ", " + numbering.perLap() + " to a folder" : "")
                + (viewers.audioBySize() || !viewers.audio().isEmpty() ? ", separate audio" : "");
    String certainty =
        !settled
            ? naming == Naming.KNOWN
                ? "too few requests to check, so a known packager's habits are assumed"
                : "few requests to go by"
            : numbering.step() == 0
                ? "no field counts up as players go on"
                : Units.formatPercent(explained)
                    + " of a sample lie in runs of consecutive segments";
    return Units.formatPercent(share)
        + " of the requests are like "
        + example
        + " ("
        + positions
        + "; "
        + certainty
        + ")"
        + (viewers.crowded()
            ? ". Many viewers share an address and a browser, and cannot surely be told apart"
            : "")
        + ": --url-pattern '"
        + pattern.replace("'", "'\\''")
        + "'";
  }
}
