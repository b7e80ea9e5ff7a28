package dev.playhead.simulate;

import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.table.CacheTables;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StockServersTest {
  /**
   * Of a file of 100,000 bytes, east reads 10,000 twice and the end, and then west the same 10,000.
   */
  private static final String RANGES =
      """
      time,url,client,status,bytes,range,server
      0,/a.mp4,u,206,10000,bytes=25000-34999,east
      100,/a.mp4,v,206,10000,bytes=25000-34999,east
      200,/a.mp4,w,206,5000,bytes=95000-99999,east
      300,/a.mp4,x,206,10000,bytes=25000-34999,west
      """;

  @TempDir Path folder;

  @Test
  void aRangeFetchesItsFileItsSlicesOrItself() {
    Path workspace = ingested(folder, RANGES);
    assertThat(
            Stream.of("nginx", "nginx:slice=30000", "trafficserver:cache-ranges=true", "squid")
                .map(server -> cell(workspace, server, "1GiB")))
        .extracting(
            ResultRow::misses,
            ResultRow::originRequests,
            ResultRow::missedBytes,
            ResultRow::writtenBytes)
        .containsExactly(
            tuple(1L, 1L, 100_000L, 100_000L),
            tuple(2L, 3L, 70_000L, 70_000L),
            tuple(2L, 2L, 15_000L, 15_000L),
            tuple(4L, 4L, 35_000L, 0L));
  }

  @Test
  void checksOfAccessCountAmongTheOriginsRequestsAndChangeNoMiss() {
    Path workspace = ingested(folder, RANGES);
    // Four requests. Squid's fetch is its own check, and the others ask before they fetch.
    assertThat(
            Stream.of(
                    "nginx",
                    "nginx:slice=30000",
                    "varnish:ttl=1d",
                    "trafficserver:cache-ranges=true",
                    "squid:whole-files=true:ttl=1s")
                .map(server -> cell(workspace, server + ":check=true", "1GiB")))
        .extracting(ResultRow::misses, ResultRow::originRequests)
        .containsExactly(tuple(1L, 5L), tuple(2L, 7L), tuple(1L, 5L), tuple(2L, 6L), tuple(1L, 4L));
  }

  @Test
  void theSharedTierHasItsOwnPolicyAndSeesTheEdgesSlices() {
    Path workspace = ingested(folder, RANGES);
    playhead(
        "simulate",
        workspace,
        "--policies",
        "nginx:slice=30000",
        "--sizes",
        "1GiB",
        "--shared",
        "1GiB",
        "--shared-policies",
        "lru,varnish");
    // East asks for three slices and west for two, of a file that it knows only to byte 35,000.
    // Varnish fetches the file at 0 s, and
    // again at 200 s when it has expired.
    assertThat(rows(workspace, CacheTables.TIERS))
        .extracting(
            TierRow::sharedLabel,
            TierRow::edgeMisses,
            TierRow::edgeWrittenBytes,
            TierRow::sharedMisses,
            TierRow::originBytes)
        .containsExactly(
            tuple("lru", 3L, 105_000L, 3L, 70_000L), tuple("varnish", 3L, 105_000L, 2L, 200_000L));
    assertThat(refusal("simulate", workspace, "--shared-policies", "lru")).contains("--shared 30%");
  }

  @Test
  @Tag("long")
  void theFlagsGiveExpiryAndAdmissionToPoliciesWithoutTheirOwn() {
    Path workspace = ingested(folder, RANGES);
    assertThat(
            playhead(
                "simulate",
                workspace,
                "--policies",
                "lru,fifo:ttl=1h,varnish",
                "--sizes",
                "1GiB",
                "--ttl",
                "150s",
                "--admit",
                "second-hit"))
        .contains("not admitted");
    assertThat(rows(workspace, CacheTables.RESULTS))
        .extracting(
            ResultRow::label,
            ResultRow::firstMisses,
            ResultRow::notAdmittedMisses,
            ResultRow::expiredMisses)
        .containsExactlyInAnyOrder(
            tuple("lru:ttl=150s:admit=second-hit", 2L, 1L, 1L),
            tuple("fifo:ttl=1h:admit=second-hit", 2L, 1L, 0L),
            tuple("varnish:ttl=150s", 1L, 0L, 1L));
  }
}
