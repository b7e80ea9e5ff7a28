package dev.playhead.ingest.services;

import static dev.playhead.cli.Commands.append;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.row.FindingRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Correction;
import dev.playhead.trace.Play;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the audit finds reaches the tables, also where it shows only after an append. */
@Tag("long")
class CorrectionsTest {
  private static final Path CASES = Path.of("../trace-schema/src/test/fixtures/cases/viewing");

  @TempDir Path folder;

  private static List<String> lines(String name) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(CASES.resolve(name + ".log.gz")))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
  }

  private static String text(List<String> lines) {
    return String.join("\n", lines) + "\n";
  }

  private static List<String> viewing(Path workspace) {
    return rows(workspace, Tables.PLAYS).stream().map(Play::toString).sorted().toList();
  }

  @ParameterizedTest
  @CsvSource({
    "opaque-renditions, true",
    "opaque-renditions, false",
    "ads-on-demand, true",
    "ads-on-demand, false"
  })
  void appendsGiveTheViewingOfOneIngest(String name, boolean keepsCache) throws IOException {
    List<String> lines = lines(name);
    Path once = ingested(folder, text(lines));
    Path workspace = ingested(folder, text(lines.subList(0, 70)));
    List<Correction> early = rows(workspace, Tables.CORRECTIONS);
    int last = lines.size() - 40;
    append(folder, workspace, text(lines.subList(70, last)));
    if (!keepsCache) {
      PathUtils.deleteDirectory(workspace.resolve(Workspace.PRIVATE));
    }
    append(folder, workspace, text(lines.subList(last, lines.size())));

    assertThat(rows(workspace, Tables.CORRECTIONS))
        .isNotEqualTo(early)
        .isEqualTo(rows(once, Tables.CORRECTIONS));
    assertThat(viewing(workspace)).isEqualTo(viewing(once));
    assertThat(rows(workspace, Tables.OBJECTS)).hasSameSizeAs(rows(once, Tables.OBJECTS));
  }

  @Test
  void advertisementsAreNoVideosUntilAnAppendSaysThatThereAreNone() throws IOException {
    List<String> lines = lines("ads-on-demand");
    Path workspace = ingested(folder, text(lines.subList(0, 2000)));
    characterizeViewing(workspace);
    assertThat(rows(workspace, ViewingTables.VIDEOS))
        .hasSize(4)
        .noneMatch(video -> video.video().startsWith("ads/"));
    assertThat(rows(workspace, Tables.FINDINGS))
        .extracting(FindingRow::kind)
        .startsWith("checked-readings", "advertisements");

    append(folder, workspace, text(lines.subList(2000, lines.size())), "--advertisements", "none");
    assertThat(rows(workspace, Tables.CORRECTIONS)).isEmpty();
    assertThat(rows(workspace, Tables.REQUESTS)).allMatch(request -> request.session() != null);
    assertThat(
            refusal(
                "ingest",
                CASES.resolve("ads-live.log.gz"),
                "-o",
                folder.resolve("bad"),
                "--advertisements",
                "("))
        .contains("--advertisements");
  }
}
