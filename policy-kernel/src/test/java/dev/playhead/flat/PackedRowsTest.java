package dev.playhead.flat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PackedRowsTest {
  @Property(seed = "1", tries = 200)
  void everyCellReadsBackAsItWasWritten(@ForAll long seed) {
    Random random = new Random(seed);
    long[][] cells = new long[random.nextInt(40)][9];
    PackedRows.Builder builder = new PackedRows.Builder(9);
    long base = random.nextLong();
    for (long[] row : cells) {
      Arrays.setAll(row, width -> base + (width == 0 ? 0 : random.nextLong() >> (64 - 8 * width)));
      builder.add(row);
    }
    byte[] packed = builder.pack();
    PackedRows rows = new PackedRows(packed, 0);
    assertThat(rows.end()).isEqualTo(packed.length);
    assertThat(rows.size()).isEqualTo(cells.length);
    for (int column = 0; column < 9; column++) {
      long[] copied = new long[cells.length];
      rows.copy(column, copied);
      for (int row = 0; row < cells.length; row++) {
        assertThat(rows.get(row, column)).isEqualTo(copied[row]).isEqualTo(cells[row][column]);
      }
    }
  }

  @Example
  void mappedIntegersKeepTheirValues() {
    MappedInts values = new MappedInts(3_000_000);
    values.set(2_999_999, -7);
    assertThat(List.of(values.get(0), values.get(2_999_999))).containsExactly(0, -7);
  }
}
