package dev.playhead.policy.forecast;

/**
 * The best ratio of hits to time that holding one block can reach. Streams are added in the order
 * in which they are due, while newcomers become ever more likely. Holding may stop after any
 * stream, or go on until somebody comes. Times are in steps.
 */
final class NextHit {
  private float rate;
  private float approach;

  /**
   * The chance that nobody has come by the time waited, and the time that the block is expected to
   * be held until then.
   */
  private float unreached;

  private float waited;
  private float held;
  private float best;

  /**
   * Newcomers come at that rate in the long run, but show as streams about {@code approach} steps
   * before.
   */
  void start(float rate, float approach) {
    this.rate = rate;
    this.approach = approach;
    unreached = 1;
    waited = 0;
    held = 0;
    best = 0;
  }

  /**
   * A stream asks for the block with that chance, and it takes that long to learn whether it does.
   */
  void add(float chance, float wait) {
    // Math.max minds NaN, which takes several times as long.
    float longer = wait > waited ? wait - waited : 0;
    float middle = waited + longer / 2;
    float newcomers = rate * longer * middle / (middle + approach + 1);
    // A rational stand-in for e^-x, which is cheaper and the same on every machine.
    float none = 1 / (1 + newcomers * (1 + newcomers / 2));
    held += unreached * longer * (1 + none) / 2;
    unreached *= none * (1 - chance);
    waited += longer;
    float ratio = (1 - unreached) / (held + Float.MIN_NORMAL);
    best = ratio > best ? ratio : best;
  }

  /** Whether further streams can change much. */
  boolean isOpen() {
    return unreached > 0.05f;
  }

  /**
   * With {@code moreStreams}, some that were not added stand for the newcomers who would otherwise
   * still have to approach.
   */
  float ratio(boolean moreStreams) {
    float lead = moreStreams ? 0 : approach * approach / (approach + waited + 1e-3f);
    return Math.max(best, rate / (rate * (held + unreached * lead) + unreached + Float.MIN_NORMAL));
  }
}
