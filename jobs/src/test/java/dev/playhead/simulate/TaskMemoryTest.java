package dev.playhead.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TaskMemoryTest {
  private static final long OVER_HALF = TaskMemory.usable(Runtime.getRuntime().maxMemory()) * 2 / 3;

  private final List<String> events = new CopyOnWriteArrayList<>();

  /** Starts a task, and returns once it waits or has ended. */
  private Thread task(String name, long bytes) {
    Thread thread =
        new Thread(
            () -> {
              try {
                TaskMemory.within(bytes, () -> events.add(name));
              } catch (CancellationException e) {
                events.add(name + " cancelled");
              }
            });
    thread.start();
    while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
      Thread.onSpinWait();
    }
    return thread;
  }

  @Test
  void aTaskWaitsUntilItsMemoryIsFree() throws InterruptedException {
    List<Thread> tasks = new ArrayList<>();
    TaskMemory.within(
        OVER_HALF,
        () -> {
          tasks.add(task("small", 1 << 20));
          tasks.add(task("large", OVER_HALF));
          events.add("first");
        });
    tasks.get(1).join();
    assertThat(events).containsExactly("small", "first", "large");
  }

  @Test
  void aCancelledOrFailedTaskKeepsNoMemory() {
    assertThatThrownBy(
            () ->
                TaskMemory.within(
                    OVER_HALF,
                    () -> {
                      Thread waiting = task("waiting", OVER_HALF);
                      waiting.interrupt();
                      while (waiting.isAlive()) {
                        Thread.onSpinWait();
                      }
                      throw new IllegalStateException("failed");
                    }))
        .hasMessage("failed");
    TaskMemory.within(Long.MAX_VALUE, () -> events.add("all"));
    assertThat(events).containsExactly("waiting cancelled", "all");
  }
}
