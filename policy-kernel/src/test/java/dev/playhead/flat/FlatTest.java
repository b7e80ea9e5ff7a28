package dev.playhead.flat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

@PropertyDefaults(tries = 50)
class FlatTest {
  @Property(seed = "1")
  void orderedBitsAgreeWithATreeSet(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(1 << (1 + random.nextInt(20)));
    OrderedBits bits = new OrderedBits(size);
    TreeSet<Integer> plain = new TreeSet<>();
    for (int i = 0; i < 500; i++) {
      int last = random.nextInt(size);
      int after = random.nextInt(size) - 1;
      Integer floor = plain.floor(last);
      assertThat(bits.highest(after, last))
          .isEqualTo(floor == null || floor <= after ? OrderedBits.NONE : floor);
      if (floor != null && random.nextInt(5) < 2) {
        bits.remove(floor);
        plain.remove(floor);
      } else {
        bits.add(last);
        plain.add(last);
      }
    }
  }

  @Property(seed = "2")
  void theHeapsTopIsTheLargestKey(@ForAll long seed) {
    Random random = new Random(seed);
    KeyedHeap heap = new KeyedHeap();
    Map<Integer, Integer> plain = new HashMap<>();
    for (int i = 0; i < 1000; i++) {
      int item = !plain.isEmpty() && random.nextInt(4) == 0 ? heap.top() : random.nextInt(200);
      if (random.nextInt(3) == 0) {
        heap.remove(item);
        plain.remove(item);
      } else {
        plain.put(item, random.nextInt(30));
        heap.put(item, plain.get(item), item);
      }
      assertThat(heap.isEmpty() ? Optional.empty() : Optional.of(heap.top()))
          .isEqualTo(
              plain.keySet().stream()
                  .max(Comparator.<Integer>comparingInt(plain::get).thenComparingInt(key -> key)));
    }
  }

  @Property(seed = "3")
  void queuesAgreeWithLinkedSetsThroughPackingAndGrowth(@ForAll long seed) {
    Random random = new Random(seed);
    int items = 1 + random.nextInt(400);
    Queues family = new Queues(items);
    List<Queues.Queue> queues = List.of(new Queues.Queue(family), new Queues.Queue(family));
    List<Set<Integer>> plain = List.of(new LinkedHashSet<>(), new LinkedHashSet<>());
    for (int i = 0; i < 3000; i++) {
      int item = random.nextInt(1 + random.nextInt(items));
      for (int from = 0; from < 2; from++) {
        assertThat(queues.get(from).contains(item)).isEqualTo(plain.get(from).contains(item));
        if (plain.get(from).remove(item)) {
          queues.get(from).remove(item);
        }
      }
      int to = random.nextInt(2);
      queues.get(to).add(item);
      plain.get(to).add(item);
      assertThat(queues.get(to).oldest()).isEqualTo(plain.get(to).iterator().next());
      if (random.nextInt(20) == 0) {
        int oldest = queues.get(to).takeOldest();
        queues.get(to).forget(oldest);
        plain.get(to).remove(oldest);
      }
    }
  }
}
