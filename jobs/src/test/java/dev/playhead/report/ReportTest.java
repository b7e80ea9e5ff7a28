package dev.playhead.report;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.generated;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.playhead.row.SegmentRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path folder;

  private static JsonNode page(Path workspace) throws IOException {
    Matcher data =
        Pattern.compile("type=\"application/json\">(.*)</script>")
            .matcher(Files.readString(workspace.resolve("report.html")));
    assertThat(data.find()).isTrue();
    return new ObjectMapper().readTree(data.group(1));
  }

  private static JsonNode block(JsonNode page, String title) {
    return page.findParents("note").stream()
        .filter(block -> block.path("title").asText().startsWith(title))
        .findFirst()
        .orElseThrow();
  }

  @Test
  @Tag("long")
  void twoHundredThousandVideosFitInFiveMegabytes() throws IOException {
    Path workspace = ingested(folder, HEADER + "0,a,v,play,0\n60,a,v,stop,60\n");
    characterizeViewing(workspace);
    try (Change change = Workspace.open(CONTEXT, workspace.toString()).change()) {
      change.write(
          ViewingTables.VIDEOS,
          IntStream.range(0, 200_000)
              .mapToObj(
                  i ->
                      new VideoRow(
                          "v" + i,
                          "講義 <" + i + "> " + "é".repeat(40),
                          600,
                          200_000 - i,
                          1e6,
                          5,
                          1,
                          0.01,
                          null,
                          7L,
                          1L << 40,
                          0.9,
                          0.5,
                          0.3,
                          0.1,
                          false,
                          null))
              .toList());
      change.write(
          ViewingTables.SEGMENTS,
          IntStream.range(0, 100_000)
              .mapToObj(
                  i ->
                      new SegmentRow(
                          "v" + i / 20,
                          i % 20 * 10,
                          i % 20 * 10 + 10,
                          i,
                          i,
                          i,
                          i,
                          i,
                          1L,
                          1L,
                          1L,
                          (long) i))
              .toList());
      change.commit();
    }
    playhead("report", workspace);
    assertThat(workspace.resolve("report.html").toFile().length()).isLessThan(5_000_000);
    JsonNode table = block(page(workspace), "All videos");
    assertThat(table.get("rows").size()).isGreaterThan(5000);
    assertThat(table.get("note").asText())
        .contains("Shown: " + Units.formatCount(table.get("rows").size()) + " of 200,000 videos");
  }

  @Test
  @Tag("long")
  void theLatestPeriodStandsAgainstTheOneBefore() throws IOException {
    // A viewer every half hour for eight days, and then every quarter for seven. One line is from
    // 1970.
    StringBuilder log = new StringBuilder("time,viewer,video,duration\n");
    log.append("5,early,v,60\n");
    for (int quarter = 0; quarter <= 15 * 96; quarter += quarter < 8 * 96 ? 2 : 1) {
      log.append(1_704_067_200 + 900 * quarter).append(",u").append(quarter).append(",v,60\n");
    }
    Path workspace = ingested(folder, log.toString(), "--timezone", "Asia/Kolkata");
    characterizeViewing(workspace);
    playhead("report", workspace);
    assertThat(block(page(workspace), "The latest 7 days").get("rows").get(0))
        .extracting(cell -> cell.isArray() ? cell.get(0).asText() : cell.asText())
        .containsExactly("sessions", "336", "672", "+100.0%");
    assertThat(page(workspace).get("zone").asText()).isEqualTo("Asia/Kolkata");
    assertThat(block(page(workspace), "Concurrent streams").at("/series/0/points/0/0").asDouble())
        .isEqualTo(1_704_067_200e3);

    playhead("report", workspace, "--period", "10d", "--timezone", "America/New_York");
    assertThat(block(page(workspace), "The latest 10 days").get("note").asText())
        .contains("to Mon 15 Jan 2024, 19:00 EST", "covers only 50%");
    playhead("report", workspace);
    assertThat(page(workspace).get("zone").asText()).isEqualTo("America/New_York");
    assertThat(refusal("report", workspace, "--timezone", "Mars"))
        .contains("'Mars' is no time zone");
  }

  @Test
  void fivePoliciesLeadAndTheIndicatorIsScaledToItsThreshold() throws IOException {
    Path workspace =
        generated(
            folder,
            "duration = 2h, arrival = 200s, videos { count = 3, length = 600 }, loops { interval ="
                + " [500], length = 20, count = 2 }");
    playhead(
        "simulate",
        workspace,
        "--policies",
        "mru,fifo,clock,sieve,lfu,abm:threshold=0.05,lru,belady:bypass=true",
        "--sizes",
        "30%");
    playhead("report", workspace);
    JsonNode page = page(workspace);
    for (String chart : List.of("Byte miss ratio against", "Origin traffic over time")) {
      assertThat(block(page, chart).get("series"))
          .hasSize(8)
          .filteredOn(series -> !series.get("off").asBoolean())
          .extracting(series -> series.get("name").asText())
          .hasSize(5)
          .startsWith("lru", "belady:bypass=true");
    }
    JsonNode indicator = block(page, "ABM's looping indicator");
    assertThat(indicator.at("/y/max").asDouble()).isEqualTo(0.1);
    assertThat(indicator.findValuesAsText("name"))
        .doesNotHaveDuplicates()
        .endsWith("simulated δ* = 0.05", "default δ* = 0.01");
    assertThat(page.get("answers").findValuesAsText("title"))
        .containsExactly("What was read", "How people watch", "What to do about the cache");
  }

  @Test
  void aCommonFlawIsTheFirstThingSaid() throws IOException {
    Path workspace = ingested(folder, HEADER + "0,a,v,play,0\n60,a,v,stop,60\n70,b,v,play,0\n");
    playhead("report", workspace);
    assertThat(page(workspace).at("/answers/0/findings/0").asText())
        .startsWith("Take care. Open plays: 1 of 2.");
  }

  /**
   * A request each ten seconds, from the middle of one step of five minutes to the start of
   * another.
   */
  @Test
  @Tag("long")
  void aStepThatTheLogCoversInPartIsNoFall() throws IOException {
    StringBuilder log = new StringBuilder("time,client,url,bytes\n");
    for (int second = 100; second <= 3690; second += 10) {
      log.append("%d,u,/v/720p/seg-%d.ts,100000\n".formatted(1_704_067_200 + second, second / 10));
    }
    Path workspace = folder.resolve("out");
    playhead(
        "run",
        write(folder.resolve("log.csv"), log.toString()),
        "-o",
        workspace,
        "--policies",
        "lru",
        "--sizes",
        "10%");
    for (String chart : List.of("Sent", "Origin traffic over time")) {
      assertThat(block(page(workspace), chart).at("/series/0/points"))
          .hasSizeGreaterThan(10)
          .allSatisfy(
              point -> assertThat(point.get(1).asDouble()).as(chart).isBetween(9000.0, 11_500.0));
    }
  }

  @Test
  void whatRoundsToZeroIsNotNegative() {
    assertThat(Stream.of(-0.00001, -0.0, -0.0001, 0.0654).map(TuningSentences::percent))
        .containsExactly("+0.00%", "+0.00%", "-0.01%", "+6.54%");
  }
}
