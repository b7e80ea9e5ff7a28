package dev.playhead.tasks;

/**
 * The share of a job's time that has passed, by the speed of its finished tasks. The share of the
 * finished work would not do: it ignores the running tasks, and jumps when several end at once.
 */
final class TimeShare {
  private final double allWork;
  private final int slots;
  private double finishedWork;
  private long finishedNanos;
  private int unfinished;
  private double share;

  /** {@code cores} run the tasks, whose work comes to {@code allWork} in any unit. */
  TimeShare(int tasks, double allWork, int cores) {
    this.allWork = allWork;
    slots = Math.min(tasks, cores);
    unfinished = tasks;
  }

  /** A task of that much work has taken {@code taskNanos}. Returns the share, which never falls. */
  double afterTask(double work, long taskNanos, long sinceStartNanos) {
    finishedWork += work;
    finishedNanos += taskNanos;
    if (--unfinished == 0) {
      return 1;
    }
    if (finishedWork > 0) {
      double remaining = finishedNanos / finishedWork * (allWork - finishedWork);
      // The other cores have been at their tasks for the time that no finished task accounts for.
      double begun = Math.max(0, (double) slots * sinceStartNanos - finishedNanos);
      // Were the tasks to take as long as expected, they would be done. Something is always left.
      double left = Math.max(remaining - begun, 0.1 * remaining) / Math.min(slots, unfinished);
      share = Math.max(share, Math.min(0.99, sinceStartNanos / (sinceStartNanos + left + 1)));
    }
    return share;
  }
}
