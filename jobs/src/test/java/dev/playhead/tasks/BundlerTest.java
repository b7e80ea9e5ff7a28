package dev.playhead.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.table.RowCodec;
import dev.playhead.table.Tables;
import dev.playhead.trace.Reject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class BundlerTest {
  /**
   * One source is long enough to be sorted in several chunks, and one row is longer than a bundle.
   */
  @Test
  void rowsComeOutOfEachPartitionInTheOrderOfTheirKeys() {
    Random random = new Random(1);
    RowCodec<Reject> codec = new RowCodec<>(Tables.REJECTS);
    List<Reject> rows = new ArrayList<>();
    List<Tuple2<long[], byte[]>> bundles = new ArrayList<>();
    for (int length : new int[] {20_000, 0, 1, 3000}) {
      Bundler bundler = new Bundler(BundlerTest::partition, bundles::add);
      for (int i = 0; i < length; i++) {
        Reject row =
            new Reject(
                "" + (random.nextInt(20) - 10),
                random.nextLong(),
                "x".repeat(i == 7 ? 50_000 : random.nextInt(2000)));
        rows.add(row);
        bundler.add(key(row), codec.encode(row));
      }
      bundler.flush();
    }
    bundles.sort(Comparator.comparing(Tuple2::_1, Arrays::compare));
    rows.sort(Comparator.comparing(BundlerTest::key, Arrays::compare));

    for (int partition : new int[] {0, 1, 2}) {
      List<Reject> merged = new ArrayList<>();
      new Unbundler<>(
              bundles.stream().filter(bundle -> partition(bundle._1()[0]) == partition).iterator(),
              new TableBundling<>(Tables.REJECTS, BundlerTest::key))
          .forEachRemaining(merged::add);

      assertThat(merged)
          .isNotEmpty()
          .isEqualTo(rows.stream().filter(row -> partition(key(row)[0]) == partition).toList());
    }
  }

  private static long[] key(Reject row) {
    return new long[] {Long.parseLong(row.file()), row.line() % 3, row.line()};
  }

  private static int partition(long first) {
    return Math.floorMod(first, 3);
  }
}
