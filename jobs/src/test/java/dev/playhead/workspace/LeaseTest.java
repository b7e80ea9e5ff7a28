package dev.playhead.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.playhead.api.InputException;
import dev.playhead.cli.Commands;
import dev.playhead.context.Context;
import dev.playhead.ingest.Ingest;
import dev.playhead.report.Report;
import dev.playhead.table.Tables;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Reject;
import dev.playhead.workspace.MemoryStore.Bucket;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Several commands on one workspace that is not on the local disk. */
class LeaseTest {
  private static final Context CONTEXT = MemoryStore.context();

  private final Bucket bucket = new Bucket();
  private final String path = bucket.url + "/out";

  @BeforeEach
  void ingest() throws IOException {
    bucket.put("/log.csv", (Commands.HEADER + "0,a,v,play,0\n9,a,v,stop,9\n").getBytes(UTF_8));
    new Ingest(CONTEXT, List.of(bucket.url + "/log.csv"), path).execute();
  }

  private Change writing(String mark) throws IOException {
    Change change = Workspace.open(CONTEXT, path).change();
    change.write(Tables.QUALITY, List.of(new Quality(mark, 0, 0, "")));
    change.write(Tables.REJECTS, List.of(new Reject(mark, 0, "")));
    return change;
  }

  private void commit(String mark) throws IOException {
    try (Change change = writing(mark)) {
      change.commit();
    }
  }

  private static List<String> marks(Workspace workspace) throws IOException {
    return List.of(
        workspace.read(Tables.QUALITY).get(0).issue(),
        workspace.read(Tables.REJECTS).get(0).file());
  }

  @Test
  void aWriterWhoseLeaseRanOutCanNeitherCommitNorRelease() throws IOException {
    Change stalled = writing("stalled");
    bucket.age();
    try (Change next = writing("next")) {
      stalled.write(Tables.QUALITY, List.of(new Quality("stalled", 0, 0, "")));
      assertThatThrownBy(stalled::commit).isInstanceOf(IOException.class);
      stalled.close();
      assertThatThrownBy(() -> writing("third")).hasMessageContaining("Another command is writing");
      next.commit();
    }
    assertThat(marks(Workspace.open(CONTEXT, path))).containsOnly("next");
  }

  @Test
  void aWriterThatStallsAtAnyPointOfItsCommitNeverUndoesALaterOne() throws IOException {
    for (int stallAt = 0; ; stallAt++) {
      AtomicInteger left = new AtomicInteger(stallAt);
      Change stalled = writing("stalled");
      bucket.observer =
          (operation, file) -> {
            if (left.getAndDecrement() == 0) {
              bucket.age();
              commit("next");
            }
          };
      try (stalled) {
        stalled.commit();
      } catch (IOException e) {
        assertThat(left).hasValueLessThan(0);
      }
      bucket.observer = (operation, file) -> {};
      if (left.get() >= 0) {
        assertThat(stallAt).isGreaterThan(20);
        return;
      }
      Workspace workspace = Workspace.open(CONTEXT, path);
      assertThat(marks(workspace)).as("stalled at %d", stallAt).containsOnly("next");
      assertThat(workspace.read(Tables.QUALITY)).as("stalled at %d", stallAt).hasSize(1);
      assertThat(bucket.paths()).filteredOn(file -> file.startsWith("/out/quality/")).hasSize(1);
    }
  }

  @Test
  void aReaderSeesOneStateWheneverACommitComes() throws IOException {
    for (int commitAt = 0; ; commitAt++) {
      commit("old");
      AtomicInteger left = new AtomicInteger(commitAt);
      bucket.observer =
          (operation, file) -> {
            if (left.getAndDecrement() == 0) {
              commit("new");
            }
          };
      assertThat(Workspace.reading(CONTEXT, path, LeaseTest::marks))
          .isIn(List.of("old", "old"), List.of("new", "new"));
      if (left.get() >= 0) {
        assertThat(commitAt).isGreaterThan(10);
        return;
      }
    }
  }

  @Test
  void aReaderWaitsForACommitThatIsUnderWay() throws IOException {
    List<Throwable> refusals = new ArrayList<>();
    bucket.observer =
        (operation, file) -> {
          if (operation.equals("copy")) {
            refusals.add(catchThrowable(() -> Workspace.open(CONTEXT, path)));
          }
        };
    commit("new");
    assertThat(refusals).hasSize(2).hasOnlyElementsOfType(InputException.class);
  }

  @Test
  void aReportTakesTheLock() throws IOException {
    try (Change unused = writing("other")) {
      assertThatThrownBy(new Report(CONTEXT, path)::execute)
          .hasMessageContaining("Another command is writing");
    }
  }
}
