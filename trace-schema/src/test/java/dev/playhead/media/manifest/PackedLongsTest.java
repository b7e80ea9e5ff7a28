package dev.playhead.media.manifest;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.NotEmpty;

class PackedLongsTest {
  @Property
  void numbersOfAnyWidthComeBack(
      @ForAll @NotEmpty List<Long> wide, @ForAll @IntRange(max = 63) int shift) {
    List<Long> values = wide.stream().map(value -> value >> shift).toList();
    PackedLongs packed = new PackedLongs(new LongArrayList(values));
    assertThat(IntStream.range(0, packed.size()).mapToObj(packed::get).toList()).isEqualTo(values);
  }
}
