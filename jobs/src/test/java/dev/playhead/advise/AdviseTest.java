package dev.playhead.advise;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.row.AdviceRow;
import dev.playhead.table.CacheTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdviseTest {
  /** Ten viewers, one after another, play the same 100 blocks. */
  private static final String LOG =
      "time,viewer,video,duration\n"
          + IntStream.range(0, 10)
              .mapToObj(i -> 100 * i + ",u" + i + ",v,100\n")
              .collect(joining());

  @TempDir Path folder;

  @Test
  void theSearchFindsTheFirstSizeThatMeetsTheTargetThoughLargerOnesFail() {
    SizeSearch search =
        new SizeSearch(1_000_000, 1_000_000, size -> size, true, OptionalLong.empty());
    for (List<Long> sizes = search.next(); !sizes.isEmpty(); sizes = search.next()) {
      sizes.forEach(
          size ->
              search.record(
                  size,
                  (size >= 5000 && size < 20_000) || size > 900_000
                      ? (double) size
                      : SizeSearch.FAILED));
    }
    assertThat(search.best().orElseThrow()).isBetween(5000L, 5100L);
  }

  @Test
  void theSearchFindsTheLowestCostBetweenTwoRungs() {
    SizeSearch search =
        new SizeSearch(1_000_000, 1_000_000, size -> size, false, OptionalLong.empty());
    for (List<Long> sizes = search.next(); !sizes.isEmpty(); sizes = search.next()) {
      sizes.forEach(size -> search.record(size, size + 1.6e9 / (size + 1)));
    }
    assertThat(search.best().orElseThrow()).isBetween(39_200L, 40_800L);
  }

  @Test
  void lruNeedsTheWholeLoopWhereKeepingHalfOfItWouldDo() {
    Path workspace = ingested(folder, LOG);
    // Keeping 50 blocks saves nine viewers half their misses: 1 - 9 * 50 / 1000.
    assertThat(
            playhead(
                "advise",
                workspace,
                "--target-miss",
                "0.55",
                "--policies",
                "belady:bypass=true",
                "--servers",
                "none",
                "--memory-price",
                "1024"))
        .startsWith("For a miss ratio of 0.55, a plain LRU cache needs 17.9 MiB");
    assertThat(rows(workspace, CacheTables.ADVICE))
        .extracting(AdviceRow::kind, AdviceRow::sizeBlocks, AdviceRow::saving)
        .containsExactly(tuple("bound", 50L, 0.5), tuple("general", 100L, 0.0));
    assertThat(rows(workspace, CacheTables.ADVICE).get(1).monthlyCost())
        .isCloseTo(17.88, within(0.01));
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains("\"findings\":[\"For a miss ratio of 0.55");
  }

  @Test
  @Tag("long")
  void aTargetBelowTheCompulsoryMissesIsSaidToBeOutOfReachUntilTheAudienceGrows() {
    Path workspace = ingested(folder, LOG);
    assertThat(playhead("advise", workspace, "--target-miss", "0.05"))
        .contains("No cache reaches", "0.1");
    assertThat(
            playhead(
                "advise",
                workspace,
                "--target-miss",
                "0.05",
                "--audience",
                "10x",
                "--servers",
                "none",
                "--policies",
                "lru"))
        .contains(
            "10 times the audience", "LRU cache needs", "the twin's miss ratio is off by at most");
    assertThat(
            playhead(
                "advise",
                workspace,
                "--target-bandwidth",
                "1.5Mbit",
                "--servers",
                "none",
                "--policies",
                "lru"))
        .contains("needs 0 B");
  }

  @Test
  void aJavaCallerSetsTargetsAndSettingsAndHearsOfProgress() throws IOException {
    String workspace = ingested(folder, LOG).toString();
    List<String> steps = new ArrayList<>();
    Context context =
        CONTEXT
            .withConfig(
                write(folder.resolve("own.conf"), "advise { policies = [fifo], servers = none }")
                    .toString())
            .withProgress(
                new Progress() {
                  @Override
                  public void step(String step) {
                    steps.add(step);
                  }
                });

    assertThat(new Advise(context, workspace).targetMiss(0.1).execute().rows())
        .extracting(AdviceRow::policy, AdviceRow::sizeBlocks)
        .containsExactly(tuple("lru", 100L), tuple("fifo", 100L));
    assertThat(new Advise(context, workspace).targetBandwidth("1.5Mbit").execute().rows())
        .extracting(AdviceRow::sizeBlocks)
        .containsExactly(0L, 0L);
    assertThat(steps).anyMatch(step -> step.startsWith("Searching sizes"));
  }

  private AdviceRow lru(Path workspace, String options) {
    playhead(
        (Object[])
            ("advise " + workspace + " --servers none --policies lru " + options).split(" ", -1));
    return rows(workspace, CacheTables.ADVICE).get(0);
  }

  @Test
  void shardsMayTogetherNeedMoreThanTheFootprint() {
    // The one video goes to one of four shards, which must hold all 100 blocks.
    assertThat(lru(ingested(folder, LOG), "--target-miss 0.1 --partition video:4").sizeBlocks())
        .isEqualTo(400);
  }

  @Test
  void aCacheMayBeSmallerThanTheMeanBlock() {
    String log =
        "time,url,client,bytes\n0,/big.mp4,a,90000000\n"
            + IntStream.range(1, 10)
                .mapToObj(i -> i + ",/small.mp4,b" + i + ",5000\n")
                .collect(joining());
    assertThat(lru(ingested(folder, log), "--target-miss 0.2").sizeBytes()).isBetween(5000L, 5100L);
  }

  @Test
  @Tag("long")
  void theCheapestCacheHoldsTheLoopOnlyIfThatSavesMoreThanItCosts() {
    // Two days between the halves are no part of the rate. 187,500 bytes a second are 486 GB a
    // month, and the loop's 17.9 MiB save 90% of that.
    Path workspace = ingested(folder, LOG.replaceAll("(?m)^([5-9]00),", "180$1,"));
    AdviceRow cheap = lru(workspace, "--cheapest --memory-price 1024 --traffic-price 1");
    assertThat(cheap.sizeBlocks()).isEqualTo(100);
    assertThat(cheap.monthlyCost()).isCloseTo(17.88 + 48.6, within(0.01));
    AdviceRow dear = lru(workspace, "--cheapest --memory-price 102400 --traffic-price 1");
    assertThat(List.of((double) requireNonNull(dear.sizeBytes()), dear.monthlyCost()))
        .containsExactly(0.0, 486.0);
  }

  @Test
  void thePercentileIsOfFiveMinutesAndLeavesOutTheBusiestTwentieth() {
    // Only the first of 34 windows has misses once the loop is held. Without a cache each has 1.5
    // Mbit/s.
    Path workspace =
        ingested(
            folder,
            "time,viewer,video,duration\n"
                + IntStream.range(0, 100)
                    .mapToObj(i -> 100 * i + ",u" + i + ",v,100\n")
                    .collect(joining()));
    AdviceRow row = lru(workspace, "--target-p95 1kbit");
    assertThat(List.of(row.p95Bandwidth(), row.peakBandwidth()))
        .containsExactly(0.0, 187_500 / 3.0);
    assertThat(row.sizeBlocks()).isEqualTo(100);
  }

  @Test
  void aStockServerComesFirstWithTheSettingsThatItsDefaultsLack() {
    // The viewers come 20 minutes apart, when nginx has dropped what the last one fetched.
    Path workspace =
        ingested(
            folder,
            "time,viewer,video,duration\n"
                + IntStream.range(0, 10)
                    .mapToObj(i -> 1200 * i + ",u" + i + ",v,100\n")
                    .collect(joining()));
    String printed =
        playhead(
            "advise",
            workspace,
            "--target-byte-miss",
            "0.1",
            "--servers",
            "nginx,varnish",
            "--policies",
            "lru",
            "--cache-path",
            "/srv/cache");
    // 100 files of 46 blocks of 4 KiB are just under 18 MiB.
    assertThat(printed)
        .startsWith(
            "For a byte miss ratio of 0.1, nginx needs 18 MiB. With its default settings that size"
                + " gives 1.")
        .contains(
            "proxy_cache_path /srv/cache ",
            "keys_zone=video:10m max_size=18m inactive=30d;",
            "# inactive: with the default, the byte miss ratio would be 1 instead of 0.1.",
            "-s malloc,18m",
            "set beresp.ttl = 30d;",
            "first requests are most of the misses",
            "never filled");
    assertThat(rows(workspace, CacheTables.ADVICE))
        .extracting(AdviceRow::kind)
        .containsExactly("stock", "stock", "general");
    assertThat(workspace.resolve("report.html")).content(UTF_8).contains("max_size=18m");
    // The origin's own lifetime is nothing that advice can lift.
    assertThat(
            playhead(
                "advise",
                workspace,
                "--target-miss",
                "0.1",
                "--servers",
                "varnish:ttl=5m",
                "--policies",
                "lru"))
        .contains("varnish reaches a miss ratio of 0.1 at no size")
        .doesNotContain("malloc");
  }

  @Test
  void aSquidThatChecksIsSizedThoughConcurrentMissesCannotShareAFetch() {
    // The second viewer is within the origin's latency, and the other eight come later.
    Path workspace = ingested(folder, LOG.replace("\n100,u1", "\n0.1,u1"));
    playhead(
        "advise",
        workspace,
        "--target-miss",
        "0.2",
        "--servers",
        "squid:latency=200ms:replacement=lru",
        "--policies",
        "lru");
    assertThat(rows(workspace, CacheTables.ADVICE).get(0))
        .extracting(AdviceRow::missRatio, AdviceRow::originRequests)
        .containsExactly(0.2, 1000L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--target-miss 0.5 --audience 9999999x | advise.max-twin-sessions",
        "--target-miss 0.5 --cheapest | Give one target",
        "--cheapest --memory-price 1 | --traffic-price",
        "--target-miss 0.5 --servers lru | not a stock server",
        "--target-miss 0.5 --policies nginx | --servers",
        "--target-miss 0.5 --cache-path /a;b | absolute path",
        "--target-miss 0.5 --access open | checked, public",
        "--target-miss 0.5 --origin http://a;b | plain URL",
        "--target-miss 0.5 --origin origin.example | plain URL",
        "--target-miss 0.5 --hosts a.example:80 | no port",
        "--target-miss 0.5 --proxy-headers here | http, server, location",
        "--target-miss 0.5 --servers nginx:check=false | check=true",
        "--target-miss 0.5 --servers squid:collapse=true | collapse=false",
        "--target-miss 0.5 --ttl never | a duration"
      })
  void whatCannotBeAdvisedIsRefused(String options, String hint) {
    Path workspace = options.contains("audience") ? ingested(folder, LOG) : folder;
    assertThat(refusal((Object[]) ("advise " + workspace + " " + options).split(" ", -1)))
        .contains(hint);
  }

  @Test
  @Tag("long")
  void byteRangesGetSlicesOrAWarningAboutWholeFiles() {
    String log =
        "time,url,client,status,bytes,range\n"
            + IntStream.range(0, 12)
                .mapToObj(
                    i -> i + ",/a.mp4,u" + i + ",206,1048576,bytes=" + ((i % 3 * 20) << 20) + "-\n")
                .collect(joining());
    assertThat(
            playhead(
                "advise",
                ingested(folder, log),
                "--target-miss",
                "0.25",
                "--servers",
                "nginx:min-uses=1,squid:replacement=lru",
                "--policies",
                "lru"))
        .contains(
            "slice 1m;", "proxy_set_header Range $video_range;", "squid reaches that at no size");
    assertThat(
            playhead(
                "advise",
                ingested(folder, log),
                "--target-bandwidth",
                "1Gbit",
                "--servers",
                "varnish",
                "--policies",
                "lru"))
        .contains("fetches its whole file", "-s malloc,42m");
  }

  @ParameterizedTest
  @ValueSource(longs = {10, 250_000, 299_000, 301_000, 360_000, 1_000_000})
  void aGuessOnlyShortensTheSearch(long guess) {
    for (boolean smallest : new boolean[] {true, false}) {
      SizeSearch search =
          new SizeSearch(1_000_000, 1_000_000, size -> size, smallest, OptionalLong.of(guess));
      int tried = 0;
      for (List<Long> sizes = search.next(); !sizes.isEmpty(); sizes = search.next()) {
        sizes.forEach(
            size ->
                search.record(
                    size,
                    smallest && size < 300_000
                        ? SizeSearch.FAILED
                        : (double) Math.abs(size - 300_000)));
        tried += sizes.size();
      }
      assertThat(search.best().orElseThrow()).isBetween(smallest ? 300_000L : 294_000L, 306_000L);
      assertThat(tried).isLessThan(Math.abs(guess - 300_000) < 2000 ? 10 : 50);
    }
  }

  /** The miss ratio is the size to the power of -0.2, and has to be 0.08: at 305,176. */
  @ParameterizedTest
  @ValueSource(longs = {150_000, 290_000, 320_000, 600_000})
  void aimingFindsASizeOnASmoothCurveInFewTries(long guess) {
    SizeSearch search =
        new SizeSearch(1_000_000, 1_000_000, size -> size, true, OptionalLong.of(guess));
    int tried = 0;
    for (List<Long> sizes = search.next(); !sizes.isEmpty(); sizes = search.next()) {
      for (long size : sizes) {
        double excess = Math.pow((double) size, -0.2) - 0.08;
        search.record(size, excess > 0 ? SizeSearch.FAILED : (double) size, excess);
        tried++;
      }
    }
    assertThat(search.best().orElseThrow()).isBetween(305_176L, 311_280L);
    assertThat(tried).isLessThanOrEqualTo(6);
  }
}
