package dev.playhead.generate;

import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.context.WorkloadFile;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workload.adaptive.SessionTruth;
import dev.playhead.workload.adaptive.SyntheticLog;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateTest {
  /** Three slices, and enough requests for two ranges of time. */
  private static final String WORKLOAD =
      "duration = 40m, arrival = 1s, videos { count = 5, length = 140 }, log.format = timed";

  @TempDir Path folder;

  @Test
  @Tag("long")
  void tasksWriteTheSameLogAsOneThreadWithTheTruthBesideIt() throws IOException {
    SyntheticLog expected = WorkloadFile.parse(WORKLOAD).log(7);
    Path workload = write(folder.resolve("w.conf"), WORKLOAD);
    assertThat(
            playhead(
                "generate", "--workload", workload, "--seed", 7, "-o", folder.resolve("a.log")))
        .contains(Units.formatCount(expected.sessions().size(), "synthetic session"))
        .contains(Units.formatCount(expected.requests().size(), "request"));
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("w.conf", "a.log", "a.requests.csv", "a.sessions.csv");
    assertThat(Files.mismatch(folder.resolve("a.log"), write(folder.resolve("b"), expected.text())))
        .isEqualTo(-1);
    assertThat(column("a.requests.csv", "object"))
        .isEqualTo(expected.requests().stream().map(request -> request.object()).toList());
    assertThat(column("a.requests.csv", "time"))
        .isEqualTo(
            expected.requests().stream()
                .map(request -> Micros.toInstant(request.timeMicros()).toString())
                .toList());
    assertThat(column("a.sessions.csv", "watched_seconds").stream().map(Double::valueOf).toList())
        .isEqualTo(expected.sessions().stream().map(SessionTruth::watchedSeconds).toList());
  }

  @Test
  void theDemosLogIsThatOfItsWorkload() throws IOException {
    Path log = folder.resolve("access.log.gz");
    playhead("generate", "--workload", "demo-segments", "-o", log);
    assertThat(unzipped(Files.newInputStream(log)))
        .isEqualTo(
            unzipped(
                requireNonNull(
                    Generate.class.getResourceAsStream("/playhead/demo/access.log.gz"))));
    assertThat(unzipped(Files.newInputStream(folder.resolve("access.sessions.csv.gz"))))
        .startsWith("viewer,client,title,");
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "live", "lecture"})
  void shippedWorkloadsGiveALog(String name) {
    assertThat(WorkloadFile.read(name).scaled(0.01).log(1).requests()).isNotEmpty();
  }

  @Test
  void aFileOfTruthIsNotReplacedUnasked() {
    write(folder.resolve("a.sessions.csv"), "mine");
    assertThat(refusal("generate", "--workload", "live", "-o", folder.resolve("a.log")))
        .contains("a.sessions.csv exists", "--overwrite");
  }

  @Test
  void liveChannelsNeedAServersLogAndTwinsHaveNone() {
    assertThat(refusal("generate", "--workload", "live", "-o", folder.resolve("a.csv")))
        .contains("-o access.log");
    assertThat(refusal("generate", "--like", folder, "-o", folder.resolve("a.log")))
        .contains("--workload");
  }

  private List<String> column(String file, String name) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(file));
    int column = List.of(lines.get(0).split(",", -1)).indexOf(name);
    return lines.stream().skip(1).map(line -> line.split(",", -1)[column]).toList();
  }

  private static String unzipped(InputStream file) throws IOException {
    try (file;
        InputStream in = new GZIPInputStream(file)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
