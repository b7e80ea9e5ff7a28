package dev.playhead.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HashRingTest {
  @Test
  void aServerThatGoesTakesOnlyItsOwnKeys() {
    HashRing three = new HashRing(List.of("10.0.0.1:81", "10.0.0.2:81", "10.0.0.3:81"));
    HashRing two = new HashRing(List.of("10.0.0.1:81", "10.0.0.3:81"));
    List<String> keys = IntStream.range(0, 3000).mapToObj(title -> "vod/" + title).toList();
    assertThat(keys.stream().filter(key -> !three.owner(key).equals(two.owner(key))))
        .allMatch(key -> three.owner(key).equals("10.0.0.2:81"))
        .hasSizeBetween(800, 1200);
  }
}
