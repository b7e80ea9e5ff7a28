package dev.playhead.simulate;

import static dev.playhead.cli.Commands.CONTEXT;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.cli.Commands;
import dev.playhead.context.Context;
import dev.playhead.replay.cache.Demand;
import dev.playhead.replay.cache.Measures;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunnerTest {
  @TempDir Path folder;

  private List<TraceFiles> traces() throws IOException {
    Path workspace =
        Commands.ingested(folder, "time,viewer,video,duration,server\n1,u,v,20,a\n2,w,v,20,b\n");
    Context context = CONTEXT.with("simulate.partition", "server");
    return new Simulator(context, Workspace.open(context, workspace.toString()), false).traces();
  }

  private static Cell.Needs needs(TraceFiles input, String name, double cost, long bytes) {
    return new Cell.Needs(input, Measures.whole(1, Set.of()), name, cost, bytes);
  }

  private static List<String> pack(List<Cell.Needs> cells, int cores) {
    return Runner.pack(cells, cell -> cell, cores, 400).stream()
        .map(pass -> pass.stream().map(Cell.Needs::name).collect(joining()))
        .toList();
  }

  @Test
  void cheapCellsOfOneTraceShareAPassAsFarAsCoresAndMemoryAllow() throws IOException {
    List<TraceFiles> traces = traces();
    List<Cell.Needs> cells =
        List.of(
            needs(traces.get(0), "a", 1, 10),
            needs(traces.get(1), "x", 1, 10),
            needs(traces.get(0), "b", 1, 10),
            needs(traces.get(0), "L", 20, 10),
            needs(traces.get(0), "m", 1, 95));
    assertThat(pack(cells, 1)).containsExactly("L", "ab", "m", "x");
    assertThat(pack(cells, 100)).containsExactly("L", "a", "b", "m", "x");
  }

  private record Counting(Needs needs, boolean fails) implements Cell<Integer> {
    @Override
    public Running<Integer> start(Demand demand) {
      int[] seen = {0};
      return new Running<>(batch -> seen[0] += batch.size() / (fails ? 0 : 1), () -> seen[0]);
    }
  }

  @Test
  void aCellThatFailsCostsNoOtherInItsPass() throws IOException {
    Cell.Needs needs = needs(traces().get(0), "", 1, 1);
    List<Pass.Reply> replies =
        new Pass(List.of(new Counting(needs, true), new Counting(needs, false)))
            .run(Set.of(), false);
    assertThat(replies.get(0).failure()).contains("ArithmeticException");
    assertThat(replies.get(1).value()).isEqualTo(20);
  }
}
