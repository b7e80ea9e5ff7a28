package dev.playhead.tasks;

/**
 * Bounds on what a task holds in memory. A test can make them small, so that a small log takes the
 * paths of a large one.
 */
public final class TaskLimits {
  /** The system property for that. */
  public static final String SMALL = "playhead.small-limits";

  private TaskLimits() {}

  public static int of(int usual, int small) {
    return Boolean.getBoolean(SMALL) ? small : usual;
  }
}
