package dev.playhead.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.playhead.cli.Commands;
import dev.playhead.context.Context;
import dev.playhead.ingest.Forget;
import dev.playhead.ingest.Ingest;
import dev.playhead.simulate.Simulate;
import dev.playhead.workspace.MemoryStore.Bucket;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.io.function.IOConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Fails each operation of a command in turn. The files as they stand at that moment are what a kill
 * leaves, and those after the command has dealt with the error are what a passing fault leaves.
 * Both must open as the old state or the new.
 */
@Tag("long")
class FaultTest {
  private static final Context CONTEXT = MemoryStore.context().with("simulate.lru-curve", false);
  private static final String FIRST =
      Commands.HEADER + "0,a,v,play,0\n9,a,v,stop,9\n90000,b,v,play,0\nbad\n";
  private static final String SECOND =
      Commands.HEADER + "90005,b,v,stop,5\n90007,c,w,play,0\n90009,c,w,stop,2\n";

  /** After every so many faults the command is run again, and must come to the new state. */
  private static final int RERUN_EVERY = 12;

  private static Bucket ingested() throws IOException {
    Bucket bucket = new Bucket();
    bucket.put("/1.csv", FIRST.getBytes(UTF_8));
    bucket.put("/2.csv", SECOND.getBytes(UTF_8));
    ingest(bucket, "/1.csv").execute();
    return bucket;
  }

  private static Ingest ingest(Bucket bucket, String log) {
    return new Ingest(CONTEXT, List.of(bucket.url + log), bucket.url + "/out");
  }

  private static void simulate(Bucket bucket, String... sizes) throws IOException {
    new Simulate(CONTEXT, bucket.url + "/out").policies("lru").sizes(sizes).execute();
  }

  private static Map<String, List<String>> state(Bucket bucket) throws IOException {
    return Snapshots.of(CONTEXT, bucket.url + "/out");
  }

  /** Returns the files that each kill left. */
  private static List<Bucket> failEachOperation(Bucket start, IOConsumer<Bucket> command)
      throws IOException {
    Map<String, List<String>> before = state(start.later());
    Bucket undisturbed = start.later();
    command.accept(undisturbed);
    Map<String, List<String>> after = state(undisturbed);
    List<Bucket> kills = new ArrayList<>();
    while (true) {
      Bucket bucket = start.later();
      AtomicInteger left = new AtomicInteger(kills.size());
      AtomicReference<Map.Entry<String, Bucket>> fault = new AtomicReference<>();
      bucket.observer =
          (operation, path) -> {
            if (left.getAndDecrement() == 0) {
              fault.set(Map.entry(operation + " " + path, bucket.later()));
              throw new IOException("The store failed");
            }
          };
      boolean failed = catchThrowable(() -> command.accept(bucket)) != null;
      if (fault.get() == null) {
        assertThat(failed).isFalse();
        return kills;
      }
      kills.add(fault.get().getValue());
      Bucket killed = fault.get().getValue().later();
      assertThat(state(killed)).as("killed at %s", fault.get().getKey()).isIn(before, after);
      assertThat(state(bucket.later()))
          .as("failed at %s", fault.get().getKey())
          .isIn(failed ? before : after, after);
      if (kills.size() % RERUN_EVERY == 0) {
        command.accept(killed);
        assertThat(state(killed)).as("again after %s", fault.get().getKey()).isEqualTo(after);
      }
    }
  }

  @Test
  void anIngestOverAWorkspace() throws IOException {
    assertThat(
            failEachOperation(
                ingested(), bucket -> ingest(bucket, "/2.csv").overwrite(true).execute()))
        .hasSizeGreaterThan(100);
  }

  @Test
  void anAppend() throws IOException {
    assertThat(
            failEachOperation(
                ingested(), bucket -> ingest(bucket, "/2.csv").append(true).execute()))
        .hasSizeGreaterThan(100);
  }

  @Test
  void forgetting() throws IOException {
    assertThat(
            failEachOperation(
                ingested(),
                bucket -> new Forget(CONTEXT, bucket.url + "/out").viewer("a").execute()))
        .hasSizeGreaterThan(100);
  }

  @Test
  void aSimulationThatKeepsSomeRowsAndReplacesOthers() throws IOException {
    Bucket start = ingested();
    simulate(start, "1", "2");
    assertThat(failEachOperation(start, bucket -> simulate(bucket, "2", "3")))
        .hasSizeGreaterThan(100);
  }

  @Test
  void theRecoveryOfAFirstIngestThatWasKilledHalfwayThroughItsMoves() throws IOException {
    Bucket bucket = new Bucket();
    bucket.put("/1.csv", FIRST.getBytes(UTF_8));
    List<Bucket> copying = new ArrayList<>();
    bucket.observer =
        (operation, path) -> {
          if (operation.equals("copy") && path.endsWith(".parquet")) {
            copying.add(bucket.later());
          }
        };
    ingest(bucket, "/1.csv").execute();
    assertThat(state(copying.get(1).later())).isEqualTo(state(bucket));
    assertThat(
            failEachOperation(
                copying.get(1), killed -> Workspace.open(CONTEXT, killed.url + "/out")))
        .hasSizeGreaterThan(50);
  }
}
