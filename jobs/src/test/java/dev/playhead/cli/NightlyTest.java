package dev.playhead.cli;

import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import dev.playhead.traffic.Fleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a job that cron starts relies on. */
class NightlyTest {
  @TempDir Path folder;

  private static JsonNode json(int status, Object... arguments) throws IOException {
    Commands.Run run =
        Commands.attempt(Stream.concat(Arrays.stream(arguments), Stream.of("--json")).toArray());
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    JsonNode result =
        new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .readTree(run.out());
    assertThat(result.get("status").asInt()).isEqualTo(status);
    assertThat(result.get("command").asText()).isEqualTo(arguments[0]);
    String docs = Files.readString(Path.of("../docs/automation.md"));
    result.fieldNames().forEachRemaining(key -> assertThat(docs).contains("`" + key + "`"));
    return result;
  }

  @Test
  @Tag("long")
  void aNightRenewsTheAdviceAndReportsOnlyNewIncidents() throws IOException {
    Fleet fleet = new Fleet(5);
    fleet.hours = 8;
    fleet.titles = 8;
    fleet.objects = second -> 60;
    List<String> lines =
        fleet
            .log()
            .replaceAll("(/t1/720p/seg[12]\\d\\.ts[^,]*),200,\\d+", "$1,404,150")
            .lines()
            .toList();
    Path log =
        write(
            folder.resolve("access.csv"),
            String.join("\n", lines.subList(0, lines.size() * 2 / 3)) + "\n");
    Path out = folder.resolve("out");
    Object[] night = {
      "run",
      log,
      "-o",
      out,
      "--append",
      "--policies",
      "lru",
      "--sizes",
      "10%",
      "--fail-on-incidents"
    };
    JsonNode first = json(Main.NEW_INCIDENTS, night);
    assertThat(first.at("/traffic/new_incidents/0/kind").asText()).isEqualTo("missing");
    assertThat(first.at("/traffic/new_incidents/0/from_time").asText()).startsWith("2026-03-02T");
    json(0, "simulate", out, "--policies", "fifo", "--sizes", "5%");
    json(0, "advise", out, "--target-miss", "0.6", "--servers", "none", "--policies", "lru");
    json(
        0, "calibrate", out, "--servers", "nginx:inactive=1d:ttl=1d:min-uses=1", "--size", "60MiB");
    long compared = rows(out, CacheTables.CALIBRATION).get(0).requests();

    write(log, String.join("\n", lines) + "\n");
    JsonNode second = json(0, night);
    assertThat(second.at("/traffic/incidents")).hasSize(1);
    assertThat(second.at("/renewed/commands"))
        .map(JsonNode::asText)
        .containsExactly("simulate", "advise", "calibrate");
    assertThat(rows(out, CacheTables.RESULTS))
        .extracting(ResultRow::policy)
        .containsExactlyInAnyOrder("lru", "fifo");
    assertThat(rows(out, CacheTables.ADVICE))
        .extracting(AdviceRow::layout)
        .containsExactlyInAnyOrder("separate", "hashed", "shield");
    assertThat(rows(out, CacheTables.ADVICE))
        .allSatisfy(row -> assertThat(row.missRatio()).isLessThanOrEqualTo(0.6));
    assertThat(rows(out, CacheTables.CALIBRATION).get(0).requests()).isGreaterThan(compared);
  }

  @Test
  @Tag("long")
  void everyOtherCommandGivesOneObjectToo() throws IOException {
    Path log =
        write(
            folder.resolve("a.csv"),
            Commands.HEADER + "0,a,v,play,0\n90,a,v,stop,90\n30,b,v,play,0\n99,b,v,stop,69\n");
    Path out = folder.resolve("out");
    assertThat(json(0, "ingest", log, "--preview").at("/preview/files").asInt()).isEqualTo(1);
    assertThat(json(0, "ingest", log, "-o", out).at("/ingest/events").asInt()).isEqualTo(4);
    assertThat(json(0, "characterize", out).at("/audience/watched_s").asDouble()).isEqualTo(159);
    assertThat(json(0, "traffic", out).at("/traffic/peak/peak_viewers").asInt()).isEqualTo(2);
    assertThat(
            json(0, "tune", out, "--grid", "threshold=0,0.1", "--sizes", "50%")
                .at("/tuning/settings")
                .asInt())
        .isEqualTo(2);
    assertThat(json(0, "capacity", out).get("capacity")).isNotEmpty();
    assertThat(json(0, "prefetch", out, "--latency", "5ms", "--rho", "1").at("/prefetch/rows"))
        .isNotEmpty();
    assertThat(
            json(0, "sql", out, "select count(*) n, double('nan') x from plays")
                .get("rows")
                .toString())
        .isEqualTo("[[2,null]]");
    assertThat(
            json(0, "export", out, "--table", "plays", "-o", folder.resolve("p.csv"))
                .get("written")
                .asInt())
        .isEqualTo(2);
    assertThat(json(0, "report", out).get("report").asText()).endsWith("report.html");
    assertThat(json(0, "policies").at("/policies/0/name").asText()).isNotEmpty();
    assertThat(json(0, "forget", out, "--viewer", "a").at("/renewed/commands"))
        .map(JsonNode::asText)
        .containsExactly("tune", "capacity", "prefetch");
    assertThat(json(Main.BAD_INPUT, "simulate", out, "--sizes", "many").at("/errors/0").asText())
        .contains("many");
    assertThat(json(Main.BAD_INPUT, "simulate", "--no-such-flag").get("errors")).hasSize(1);
  }

  @Test
  void aFlagThatCannotWorkFailsBeforeTheLongSteps() {
    Path log = write(folder.resolve("a.csv"), Commands.HEADER + "0,a,v,play,0\n90,a,v,stop,90\n");
    assertThat(refusal("run", log, "-o", folder.resolve("out"), "--partition", "server"))
        .contains("names its servers")
        .doesNotContain("Reading");
    assertThat(refusal("run", log, "-o", folder.resolve("out"), "--warmup", "1d"))
        .contains("--warmup is longer")
        .doesNotContain("Summing up", "Finding sessions");
  }
}
