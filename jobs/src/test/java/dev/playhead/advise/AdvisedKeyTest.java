package dev.playhead.advise;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.FindingRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.Tables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What leaves the printed key, and what is predicted under it. The servers run in test_safety.py.
 */
class AdvisedKeyTest {
  private static final String NGINX = "--servers nginx:min-uses=1";

  @TempDir Path folder;

  private static String advise(Path workspace, double target, String options) {
    return playhead(
        (Object[])
            ("advise " + workspace + " --policies lru --target-miss " + target + " " + options)
                .split(" ", -1));
  }

  private static AdviceRow server(Path workspace) {
    return rows(workspace, CacheTables.ADVICE).get(0);
  }

  private static List<String> subjects(Path workspace, String kind) {
    return rows(workspace, Tables.FINDINGS).stream()
        .filter(finding -> finding.kind().equals(kind))
        .map(finding -> String.valueOf(finding.subject()))
        .toList();
  }

  private void append(Path workspace, String log) {
    playhead("ingest", write(folder.resolve("more.csv"), log), "-o", workspace, "--append");
  }

  @Test
  void theDefaultsIncludeTheKeyAndTheAdviceAndTheReportOpenWithIt() {
    Path workspace = ingested(folder, SegmentLog.withTokens(0));
    String opening =
        "The cache key matters most. The default key holds each viewer's tokens, and with it"
            + " nginx's miss ratio would be 1 instead of 0.1.";
    assertThat(advise(workspace, 0.1, NGINX + " --origin https://origin.example/"))
        .startsWith(opening)
        .contains("less the parameter token", "watermark", "https://origin.example$request_uri;");
    // 200 checks and 20 fetches.
    assertThat(server(workspace))
        .extracting(
            AdviceRow::withDefaults,
            AdviceRow::withDefaultKey,
            AdviceRow::largestGain,
            AdviceRow::originRequests,
            AdviceRow::access)
        .containsExactly(1.0, 1.0, "key", 220L, "checked");
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains(
            "\"answers\":[{\"title\":\"What to do about the cache\"", "\"findings\":[\"" + opening);
    assertThat(rows(workspace, Tables.FINDINGS))
        .extracting(FindingRow::kind, FindingRow::count, FindingRow::outOf)
        .contains(tuple("tokens", 200L, 200L), tuple("proved-token", 20L, 20L));

    assertThat(advise(workspace, 0.1, NGINX + " --access public"))
        .doesNotContain("auth_request", "--origin");
    assertThat(server(workspace).originRequests()).isEqualTo(20);
  }

  @Test
  @Tag("long")
  void aKeyThatKeepsItsTokensIsPredictedWithThem() {
    Path workspace = ingested(folder, SegmentLog.withTokens(0));
    for (String options :
        List.of(NGINX + " --keep-tokens", "--servers squid:replacement=lru --ttl 1h")) {
      assertThat(advise(workspace, 0.5, options))
          .contains("at no size", "200 objects to store, where LRU and the other policies have 20");
    }
  }

  @Test
  void aParameterThatManyViewersShareStaysThoughItsFilesAreOfOneSize() {
    Path workspace =
        ingested(
            folder,
            SegmentLog.of(
                0,
                fetch -> fetch.as("a.example", fetch.file() + "?session=" + fetch.viewer() % 2)));
    assertThat(subjects(workspace, "unproved-token")).containsExactly("session");
    assertThat(rows(workspace, Tables.OBJECTS)).hasSize(40);
    assertThat(advise(workspace, 0.2, NGINX))
        .contains("with the whole URL")
        .doesNotContain("session=");
    assertThat(server(workspace).missRatio()).isEqualTo(0.2);
  }

  @Test
  void aParameterNamedTokenStaysIfItChangesTheSize() {
    Path workspace =
        ingested(
            folder,
            SegmentLog.of(
                0,
                fetch ->
                    fetch.as(
                        "a.example",
                        fetch.file() + "?token=" + fetch.viewer() % 2,
                        fetch.bytes() + fetch.viewer() % 2 * 50_000L)));
    assertThat(subjects(workspace, "unproved-token")).containsExactly("token");
  }

  @Test
  @Tag("long")
  void anAppendWithoutTokensKeepsTheKeyAndItsWarning() {
    Path workspace = ingested(folder, SegmentLog.withTokens(0));
    append(workspace, SegmentLog.of(1, fetch -> fetch.as("a.example", fetch.file())));
    assertThat(advise(workspace, 0.05, NGINX)).contains("less the parameter token", "watermark");
    // By default the first day misses throughout, and the second once for each segment.
    assertThat(server(workspace))
        .extracting(AdviceRow::missRatio, AdviceRow::withDefaultKey)
        .containsExactly(20 / 400.0, 220 / 400.0);
  }

  @Test
  @Tag("long")
  void anAppendThatRefutesATokenPutsItBackIntoTheKey() {
    Path workspace = ingested(folder, SegmentLog.withTokens(0));
    append(
        workspace,
        SegmentLog.of(
            1,
            fetch ->
                fetch.as(
                    "a.example",
                    fetch.file() + "?token=" + fetch.viewer() % 2,
                    fetch.bytes() + fetch.viewer() % 2 * 50_000L)));
    assertThat(subjects(workspace, "revoked-proof")).hasSize(1);
    assertThat(advise(workspace, 0.9, NGINX))
        .contains("with the whole URL")
        .doesNotContain("token=");
  }

  @Test
  void onlyHostsWithEqualFilesAreAliases() {
    List<String> hosts = List.of("a.example", "a.example", "cdn.example", "tenant.example");
    Path workspace =
        ingested(
            folder,
            SegmentLog.of(
                0,
                fetch ->
                    fetch.as(
                        hosts.get(fetch.viewer() % 4),
                        fetch.file(),
                        fetch.bytes() + (fetch.viewer() % 4 == 3 ? 50_000 : 0))));
    assertThat(subjects(workspace, "alias")).containsExactly("cdn.example");
    assertThat(subjects(workspace, "separate-host")).containsExactly("tenant.example");
    assertThat(advise(workspace, 0.5, "--servers varnish"))
        .contains(
            "count as one: a.example, cdn.example", "(a[.]example|cdn[.]example|tenant[.]example)");
  }

  @Test
  void aLogThatHidesItsQueriesIsTheFirstThingSaid() {
    Path workspace =
        ingested(folder, SegmentLog.of(0, fetch -> fetch.as("a.example", fetch.file() + "?")));
    assertThat(advise(workspace, 0.1, NGINX).lines().findFirst().orElseThrow())
        .contains("hides its queries", "strip_query_terms off");
    assertThat(rows(workspace, Tables.FINDINGS))
        .extracting(FindingRow::kind, FindingRow::severity, FindingRow::remedy)
        .contains(tuple("hidden-queries", "warning", "strip_query_terms off"));
  }

  @Test
  void noTextOfALogGetsIntoTheSettings() throws IOException {
    String evil = "EVIL'}{$";
    Path workspace =
        ingested(
            folder,
            SegmentLog.of(
                0,
                fetch ->
                    fetch.as(
                        fetch.viewer() % 2 == 0 ? "a.example" : evil,
                        "/"
                            + evil
                            + "/"
                            + fetch.token()
                            + fetch.file()
                            + (fetch.viewer() == 3 ? "." + evil : "")
                            + "?token"
                            + evil
                            + "="
                            + fetch.token())));
    assertThat(
            new Advise(
                    CONTEXT
                        .with("advise.policies", "lru")
                        .with(
                            "advise.servers",
                            "nginx:min-uses=1,varnish,trafficserver:min-uses=1,squid:replacement=lru"),
                    workspace.toString())
                .targetMiss(1)
                .execute()
                .configurations())
        .hasSize(12)
        .allSatisfy(
            piece ->
                assertThat(piece.text()).doesNotContainIgnoringCase("evil").doesNotContain("\n\n"));
  }

  /** The fixture holds what release e973f6d advised on {@link SegmentLog#withTokens}. */
  @Test
  void anEarlierReleasesSettingsAreWithheldAndItsTokensNotTrusted() throws IOException {
    FileUtils.copyDirectory(new File("src/test/fixtures/workspace-v2-advised"), folder.toFile());
    assertThat(rows(folder, CacheTables.CONFIGURATIONS)).isNotEmpty();
    playhead("report", folder);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("Run advise again", "For a byte miss ratio of 0.1, nginx needs")
        .doesNotContain("proxy_cache_path");
    assertThat(advise(folder, 0.1, NGINX))
        .contains("with the whole URL", "An earlier release ingested");
  }
}
