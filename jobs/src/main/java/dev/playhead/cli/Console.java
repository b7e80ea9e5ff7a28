package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import dev.playhead.context.Progress;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/**
 * Progress and warnings, on standard error. On a terminal, progress is one line that renews itself.
 */
final class Console implements Progress, AutoCloseable {
  /** Between two lines of progress in a file. */
  private static final long QUIET_NANOS = 10_000_000_000L;

  private static final long TICK_MILLIS = 500;

  private final PrintWriter err;
  private final Progress listener;
  private final boolean terminal = Boolean.getBoolean("playhead.terminal");
  private final List<String> warnings = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();
  private String step = "";
  private StepClock clock = new StepClock(System.nanoTime());
  private @Nullable Timer ticker;
  private long shownNanos;
  private boolean lineOpen;

  Console(PrintWriter err, Progress listener) {
    this.err = err;
    this.listener = listener;
  }

  @Override
  public synchronized void step(String description) {
    step = Printer.harmless(description);
    listener.step(step);
    shownNanos = System.nanoTime();
    clock = new StepClock(shownNanos);
    if (terminal && ticker == null) {
      ticker = new Timer("playhead progress", true);
      ticker.schedule(
          new TimerTask() {
            @Override
            public void run() {
              renew();
            }
          },
          TICK_MILLIS,
          TICK_MILLIS);
    }
    show();
  }

  @Override
  public synchronized void advance(double share) {
    listener.advance(share);
    long now = System.nanoTime();
    clock.advance(share, now);
    if (!terminal && share < 1 && now - shownNanos > QUIET_NANOS) {
      shownNanos = now;
      show();
    }
  }

  @Override
  public synchronized void close() {
    if (ticker != null) {
      ticker.cancel();
    }
    clear();
  }

  @Override
  public synchronized void warn(String message) {
    warnings.add(message);
    boolean wasOpen = lineOpen;
    clear();
    err.println("warning: " + Printer.harmless(message));
    if (wasOpen) {
      show();
    }
  }

  synchronized void error(String message) {
    errors.add(message);
    clear();
    err.println("error: " + message.lines().map(Printer::harmless).collect(joining("\n")));
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  synchronized List<String> errors() {
    return List.copyOf(errors);
  }

  synchronized void clear() {
    if (lineOpen) {
      err.print("\r\033[K");
      err.flush();
      lineOpen = false;
    }
  }

  /** Once results are being printed, the line stays away until the next step. */
  private synchronized void renew() {
    if (lineOpen) {
      show();
    }
  }

  private void show() {
    String text = (step + " ... " + clock.text(System.nanoTime())).strip();
    clear();
    // A line that wrapped could not be rewritten.
    err.print(terminal ? "\033[?7l" + text + "\033[?7h" : text + "\n");
    err.flush();
    lineOpen = terminal;
  }
}
