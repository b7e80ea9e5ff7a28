package dev.playhead.workspace.traces;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.ingested;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.context.WorkloadFile;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ingest finds sessions by looking ahead. No policy may gain from that. */
@Tag("long")
class HindsightTest {
  private static final int CUTS = 6;

  @TempDir Path folder;

  private Trace trace(List<String> lines) throws IOException {
    Path cutFolder = Files.createDirectory(folder.resolve("cut" + lines.size()));
    Workspace workspace =
        Workspace.open(
            CONTEXT,
            ingested(cutFolder, String.join("\n", lines) + "\n", "--segment-seconds", 6)
                .toString());
    try (Change unused = workspace.change()) {
      return CompiledTraces.cached(
              CONTEXT, workspace, Selection.EVERYTHING, workspace.manifest().totals())
          .traces()
          .get(0)
          .trace();
    }
  }

  private static List<Boolean> hits(Trace trace, String policy) {
    Simulation simulation =
        new Simulation(
            trace,
            PolicySpec.parse(policy),
            Capacity.ofBytes(100 << 20),
            Measures.whole(Micros.of(10), Set.of()));
    List<Boolean> hits = new ArrayList<>();
    trace.replay(
        batch -> {
          int first = hits.size();
          hits.addAll(Collections.nCopies(batch.size(), true));
          IntStream.range(0, simulation.serve(batch))
              .forEach(n -> hits.set(first + simulation.miss(n), false));
        });
    return hits;
  }

  @Test
  void decisionsUpToACutInTheRawLogDoNotDependOnWhatFollows() throws IOException {
    List<String> lines =
        WorkloadFile.parse(
                """
                duration = 15m, arrival = 12s, watched = "beta(1, 1)"
                videos { count = 3, length = 400 }
                seeks { interval = "exponential(80)", distance = "lognormal(4.2, 0.6)" }
                stream.audio = 128kbit, players.addresses = 1
                """)
            .log(1)
            .text()
            .lines()
            .toList();
    Trace whole = trace(lines);
    for (int cut = 1; cut < CUTS; cut++) {
      Trace part = trace(lines.subList(0, lines.size() * cut / CUTS));
      for (String policy : List.of("forecast", "ic", "distance", "abm", "pic", "lef", "bfp-v")) {
        List<Boolean> expected = hits(whole, policy).subList(0, (int) part.requests());
        assertThat(expected).contains(true, false);
        assertThat(Arrays.mismatch(hits(part, policy).toArray(), expected.toArray()))
            .as("%s, cut %d", policy, cut)
            .isEqualTo(-1);
      }
    }
  }
}
