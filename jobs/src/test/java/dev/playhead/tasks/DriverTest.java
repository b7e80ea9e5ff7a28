package dev.playhead.tasks;

import static dev.playhead.cli.Commands.CLUSTER;
import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.generated;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.characterize.Characterize;
import dev.playhead.cli.Commands;
import dev.playhead.ingest.Ingest;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.simulate.Simulate;
import dev.playhead.table.CacheTables;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.MemoryStore;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.TaskContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What happens in tasks, and what on the driver. */
class DriverTest {
  @TempDir Path folder;

  private static long bytesSentToTheDriver(Runnable command) throws TimeoutException {
    AtomicLong bytes = new AtomicLong();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd end) {
            bytes.addAndGet(end.taskMetrics().resultSize());
          }
        };
    CLUSTER.spark().sc().listenerBus().waitUntilEmpty();
    CLUSTER.spark().sc().addSparkListener(listener);
    command.run();
    CLUSTER.spark().sc().listenerBus().waitUntilEmpty();
    CLUSTER.spark().sc().removeSparkListener(listener);
    return bytes.get();
  }

  @Test
  void logsAreOpenedOnlyInTasksAndOnceForEachPass() throws IOException {
    MemoryStore.Bucket bucket = new MemoryStore.Bucket();
    IntStream.range(0, 30)
        .forEach(
            i -> bucket.put("/logs/" + i + ".csv", (HEADER + i + ",u,v,play,0\n").getBytes(UTF_8)));
    bucket.put("/logs/large.csv", (HEADER + "99,u,v,play,0\n".repeat(50_000)).getBytes(UTF_8));
    List<String> operations = new CopyOnWriteArrayList<>();
    bucket.observer =
        (operation, path) -> {
          if (path.endsWith(".csv")) {
            operations.add(operation + (TaskContext.get() == null ? " on the driver" : ""));
          }
        };
    new Ingest(MemoryStore.context(), List.of(bucket.url + "/logs"), bucket.url + "/out").execute();
    assertThat(operations).hasSize(2 * 31).containsOnly("open");
  }

  @Test
  @Tag("long")
  void theDetailsOfSimulationsDoNotReachTheDriver() throws TimeoutException {
    Path workspace =
        generated(folder, "duration = 6h, arrival = 2s, videos { count = 1000, length = 10 }");
    playhead("simulate", workspace, "--policies", "fifo", "--sizes", "1", "--partition", "video:2");
    long bytes =
        bytesSentToTheDriver(
            () ->
                playhead(
                    "simulate",
                    workspace,
                    "--policies",
                    "lru",
                    "--sizes",
                    "1,2",
                    "--partition",
                    "video:2"));
    // Each of the 3,000 rows of video_misses would take tens of bytes.
    assertThat(Commands.rows(workspace, CacheTables.VIDEO_MISSES)).hasSizeGreaterThan(2500);
    assertThat(bytes).isBetween(1L, 30_000L);
  }

  @Test
  @Tag("long")
  void aReportIsTheSameWhenTasksScanItsTables() throws IOException, TimeoutException {
    Path workspace =
        generated(folder, "duration = 2h, arrival = 20s, videos { count = 5, length = 300 }");
    characterizeViewing(workspace);
    playhead("simulate", workspace, "--policies", "lru,abm", "--sizes", "10%");
    assertThat(bytesSentToTheDriver(() -> playhead("report", workspace))).isZero();
    String local = Files.readString(workspace.resolve("report.html"));
    assertThat(
            bytesSentToTheDriver(
                () -> playhead("report", workspace, "--set", "workspace.small-table=1B")))
        .isPositive();
    assertThat(Files.readString(workspace.resolve("report.html")).equals(local)).isTrue();
    assertThat(local).contains("looping indicator δ over time", "Origin traffic over time");
  }

  @Test
  @Tag("long")
  void theLimitOnSimulationsCountsPartitions() {
    Path workspace =
        ingested(folder, "time,viewer,video,duration,server\n0,a,v,9,east\n0,b,v,9,west\n");
    assertThat(
            refusal(
                "simulate",
                workspace,
                "--policies",
                "lru",
                "--sizes",
                "1,2",
                "--partition",
                "server",
                "--set",
                "simulate.max-cells=3"))
        .contains("4 simulations", "2 partitions");
    assertThat(refusal("simulate", workspace, "--partition", "video:9999"))
        .contains("9,999 partitions");
  }

  /** The simulation would run for minutes. The time limit only keeps a failure from hanging. */
  @Test
  @Timeout(100)
  @Tag("long")
  void cancellingTheCallersJobGroupEndsARunningSimulation() throws InterruptedException {
    Path workspace =
        ingested(
            folder,
            "time,viewer,video,duration\n"
                + IntStream.range(0, 2000)
                    .mapToObj(i -> i + ",u" + i + ",v,2500000\n")
                    .collect(joining()));
    CompletableFuture<Simulate.Result> job = new CompletableFuture<>();
    new Thread(
            () -> {
              CLUSTER.spark().setJobGroup("mine", "a caller's group");
              var unused =
                  job.completeAsync(
                      () ->
                          Uncheck.get(
                              new Simulate(CONTEXT, workspace.toString())
                                      .policies("lru")
                                      .sizes("1%")
                                  ::execute),
                      Runnable::run);
            })
        .start();
    while (!isSimulating()) {
      assertThat(job).isNotDone();
      Thread.sleep(20);
    }
    CLUSTER.spark().cancelJobGroup("mine");
    assertThatThrownBy(job::join).hasMessageContaining("cancelled");
    while (isSimulating()) {
      Thread.sleep(20);
    }
  }

  private static boolean isSimulating() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().equals(Simulation.class.getName()));
  }

  @Test
  @Tag("long")
  void theCallersJobGroupAndDescriptionArePutBack() throws IOException {
    String workspace = ingested(folder, "time,viewer,video,duration\n1,u,v,20\n").toString();
    for (String group : Arrays.asList("mine", null)) {
      CLUSTER.spark().setLocalProperty("spark.jobGroup.id", group);
      CLUSTER.spark().setJobDescription(group);
      var unused = new Characterize(CONTEXT, workspace).execute();
      assertThat(
              Stream.of("spark.jobGroup.id", "spark.job.description")
                  .map(CLUSTER.spark()::getLocalProperty))
          .containsExactly(group, group);
    }
  }

  @Test
  void aTaskCarriesNoHadoopSettingsAndStillHasThoseSetLately() {
    CLUSTER.spark().hadoopConfiguration().set("fs.late.impl", LateFiles.class.getName());
    CLUSTER.spark().hadoopConfiguration().set("fs.late.impl.disable.cache", "true");
    CLUSTER.spark().hadoopConfiguration().set("fs.late.secret", "sesame");
    Location location = Location.of(CONTEXT, "late://" + folder);
    assertThat(SerializationUtils.serialize(location).length).isLessThan(3000);
    assertThat(
            Tasks.map(
                CLUSTER.spark(),
                List.of(location),
                copy -> copy.system().getConf().get("fs.late.secret")))
        .containsExactly("sesame");
  }

  /** The local file system under another scheme. */
  public static final class LateFiles extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("late:///");
    }
  }
}
