package dev.playhead.trace;

import java.util.concurrent.CancellationException;

/** Lets long loops end when Spark cancels their task, which it does by interrupting the thread. */
public final class Cancellation {
  private Cancellation() {}

  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The task was cancelled");
    }
  }
}
