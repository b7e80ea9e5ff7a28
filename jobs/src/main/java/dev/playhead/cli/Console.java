package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import dev.playhead.context.Progress;
import dev.playhead.trace.Units;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * Progress and warnings, on standard error. On a terminal a step's line is rewritten as it
 * advances.
 */
final class Console implements Progress {
  private static final long QUIET_NANOS = 10_000_000_000L;

  private final PrintWriter err;
  private final Progress listener;
  private final boolean terminal = Boolean.getBoolean("playhead.terminal");
  private final List<String> warnings = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();
  private String step = "";
  private long startNanos;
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
    startNanos = System.nanoTime();
    shownNanos = startNanos;
    show(step + " ...");
  }

  @Override
  public synchronized void advance(double share) {
    listener.advance(share);
    long now = System.nanoTime();
    if (share > 0 && share < 1 && now - shownNanos > (terminal ? QUIET_NANOS / 50 : QUIET_NANOS)) {
      shownNanos = now;
      show(
          step
              + " ... "
              + Math.round(100 * share)
              + "%, about "
              + Units.formatDuration(Math.ceil((now - startNanos) / 1e9 * (1 - share) / share))
              + " left");
    }
  }

  @Override
  public synchronized void warn(String message) {
    warnings.add(message);
    clear();
    err.println("warning: " + Printer.harmless(message));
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

  private void show(String text) {
    clear();
    // A line that wrapped could not be rewritten.
    err.print(terminal ? "\033[?7l" + text + "\033[?7h" : text + "\n");
    err.flush();
    lineOpen = terminal;
  }
}
