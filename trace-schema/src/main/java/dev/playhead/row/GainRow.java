package dev.playhead.row;

/**
 * What a search found for one policy and size. Scores are of the objective, on the whole log.
 *
 * @param gain the share of the default's score that is saved on periods that had no part in the
 *     choice
 * @param gainLow with {@code gainHigh}, its 95% interval
 * @param noEffect the parameters that changed next to nothing, with commas between them
 */
public record GainRow(
    String policy,
    String size,
    String scenario,
    String objective,
    String best,
    double score,
    double defaultScore,
    double lruScore,
    double gain,
    double gainLow,
    double gainHigh,
    Finding finding,
    String noEffect) {

  /** Where the interval lies. */
  public enum Finding {
    GAIN,
    NOISE,
    LOSS,
    /** The chosen settings score exactly as the default does. */
    SAME,
    /** The log is too short for an interval. */
    UNKNOWN
  }
}
