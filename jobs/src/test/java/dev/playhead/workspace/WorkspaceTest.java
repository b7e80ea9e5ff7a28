package dev.playhead.workspace;

import static dev.playhead.cli.Commands.CLUSTER;
import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.context.Context;
import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.ingest.Ingest;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.Simulate;
import dev.playhead.table.CacheTables;
import dev.playhead.table.Tables;
import dev.playhead.trace.Quality;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceTest {
  private static final String LOG = HEADER + "0,u,v,play,0\n9,u,v,stop,9\n";
  private static final List<Quality> NEW = List.of(new Quality("new", 1, 1, ""));

  @TempDir Path folder;

  @Test
  void aChangeThatIsNotCommittedLeavesNoTrace() throws IOException {
    Path path = ingested(folder, LOG);
    List<Quality> before = rows(path, Tables.QUALITY);
    try (Change change = Workspace.open(CONTEXT, path.toString()).change()) {
      change.startRevision(
          Manifest.ofExperiments("a test", 1, RuleSettings.rules(Settings.defaults())), List.of());
      change.write(Tables.QUALITY, NEW);
    }
    assertThat(rows(path, Tables.QUALITY)).isEqualTo(before);
    assertThat(rows(path, Tables.EVENTS)).hasSize(2);
  }

  @Test
  void aSecondWriterWaitsOrIsRefused() throws IOException {
    Path path = ingested(folder, LOG);
    try (Change unused = Workspace.open(CONTEXT, path.toString()).change()) {
      assertThat(refusal("characterize", path, "--set", "workspace.lock-wait=0s"))
          .contains("Another command is writing");
    }
    playhead("characterize", path);
  }

  /**
   * Hadoop's view file system stands in for a remote one: it has another scheme, and needs its
   * settings.
   */
  @Test
  void logsAndWorkspaceMayLieOnAnotherHadoopFileSystem() throws IOException {
    write(folder.resolve("log.csv"), LOG);
    Configuration hadoop = CLUSTER.spark().hadoopConfiguration();
    hadoop.set("fs.viewfs.mounttable.far.link./data", folder.toUri().toString());
    Context context = Context.of(CLUSTER.session());
    new Ingest(context, List.of("viewfs://far/data/*.csv"), "viewfs://far/data/out").execute();
    assertThat(
            new Simulate(context, "viewfs://far/data/out")
                .policies("lru")
                .sizes("5")
                .execute()
                .rows())
        .extracting(ResultRow::requests)
        .containsExactly(9L);
    assertThat(rows(folder.resolve("out"), CacheTables.RESULTS)).hasSize(1);
  }
}
