package dev.playhead.ingest;

import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.tasks.TaskLimits;
import dev.playhead.workspace.Snapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * With small limits, chunks are flushed, rows are spilled and open traces are evicted all the time.
 */
@Tag("long")
class SmallLimitsTest {
  @TempDir Path folder;

  @AfterEach
  void restoreLimits() {
    System.clearProperty(TaskLimits.SMALL);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void thePathsOfALargeLogChangeNoTable(boolean requests) throws IOException {
    Path log =
        write(
            folder.resolve("log.csv"),
            RandomAudience.csv(RandomAudience.lines(11, requests), requests));
    Map<String, List<String>> usual = analyzed(log, folder.resolve("usual"));
    System.setProperty(TaskLimits.SMALL, "true");
    assertThat(analyzed(log, folder.resolve("small"))).isEqualTo(usual).containsKey("results");
  }

  private static Map<String, List<String>> analyzed(Path log, Path workspace) throws IOException {
    playhead("ingest", log, "-o", workspace);
    // The second command finds that the first has evicted all of its traces but one.
    for (String policies : List.of("lru,belady", "distance")) {
      playhead(
          "simulate",
          workspace,
          "--policies",
          policies,
          "--sizes",
          "20%",
          "--partition",
          "video:3");
    }
    return Snapshots.of(workspace);
  }
}
