package dev.playhead.workspace.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.table.Tables;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Request;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowBufferTest {
  @ParameterizedTest
  @ValueSource(ints = {7, 100, 10_000})
  void rowsComeBackInOrderHoweverManyWentToFiles(int mostFirsts) throws IOException {
    Random random = new Random(1);
    List<Reject> rows =
        IntStream.range(0, 1000)
            .mapToObj(
                i -> new Reject("file" + (i / 50 + random.nextInt(9)), random.nextLong(), "why"))
            .toList();
    try (RowBuffer<Reject> buffer =
        new RowBuffer<>(
            Tables.REJECTS, 1, (one, other) -> one.file().equals(other.file()), mostFirsts)) {
      rows.forEach(row -> buffer.add(row, new long[] {row.line()}));

      for (int parity : new int[] {0, 1}) {
        List<Reject> read = new ArrayList<>();
        RowBuffer.Sink<Reject> sink =
            first -> numbers -> read.add(new Reject(first.file(), numbers[0], first.reason()));
        buffer.replay(row -> row % 2 == parity ? sink : null);
        assertThat(read)
            .isEqualTo(IntStream.range(0, 500).mapToObj(i -> rows.get(2 * i + parity)).toList());
      }
    }
  }

  /** A column that is added to the table must be compared, or be one of the numbers. */
  @Test
  void requestsAreAlikeOnlyIfNothingButTheirNumbersDiffers() {
    Request request =
        new Request(1, "v#1", "v", "r", 1, 1, 1, true, "s", true, 1, 1, 1, 1, 1L, 1, 1, 1, 1L);
    List<String> ignored = new ArrayList<>();
    for (int column = 0; column < Tables.REQUESTS.columns().size(); column++) {
      Object[] cells = Tables.REQUESTS.cells(request);
      cells[column] =
          Map.<Class<?>, Object>of(
                  Long.class, 2L, Integer.class, 2, Boolean.class, false, String.class, "other")
              .get(cells[column].getClass());
      if (RequestNumbers.areAlike(request, Tables.REQUESTS.row(cells))) {
        ignored.add(Tables.REQUESTS.columns().get(column).name());
      }
    }

    assertThat(ignored)
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(RequestNumbers.COLUMNS.stream(), Stream.of("video")).toList());
  }
}
