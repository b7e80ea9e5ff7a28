package dev.playhead.workspace.traces;

import dev.playhead.context.Context;
import dev.playhead.row.ObjectRow;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Digests;
import dev.playhead.workspace.TableScans;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Picks the most typical of some hundred samples of a log's objects. A few popular objects more or
 * less make most of a sample's error, and the table {@code objects} shows those without a replay.
 *
 * <p>The measure is an LRU cache that keeps each object for a fixed time (Che, Tung and Wang,
 * 2002). For three such times, a sample should have its share of the misses and of the bytes held.
 * It should also have its share of the traffic, since servers turn large objects away.
 */
record SampleChoice(ObjectFilter wanted) implements Serializable {
  private static final int CANDIDATES = 400;

  /** How often an object is asked for in the whole log, if it is asked for once in such a time. */
  private static final double[] HEATS = {8, 32, 128};

  private static final int MEASURES = 2 * HEATS.length + 1;

  ObjectFilter choose(Context context, Workspace workspace) throws IOException {
    double[][] sums = new double[hashes() * slots() + 1][MEASURES];
    for (double[][] part :
        new TableScans(context, workspace).summarize(Tables.OBJECTS, this::sum)) {
      Arrays.setAll(sums, candidate -> MathArrays.ebeAdd(sums[candidate], part[candidate]));
    }
    double[] whole = sums[sums.length - 1];
    int best =
        IntStream.range(0, sums.length - 1)
            .boxed()
            .min(Comparator.comparingDouble(candidate -> imbalance(sums[candidate], whole)))
            .orElseThrow();
    return candidate(best / slots(), best % slots());
  }

  /** The measures of each candidate, and last those of all objects. */
  private double[][] sum(Producer<ObjectRow> objects) throws IOException {
    double[][] sums = new double[hashes() * slots() + 1][MEASURES];
    List<ObjectFilter> filters =
        IntStream.range(0, hashes()).mapToObj(hash -> candidate(hash, 0)).toList();
    double[] measures = new double[MEASURES];
    int slots = slots();
    objects.produce(
        object -> {
          for (int i = 0; i < HEATS.length; i++) {
            // A rational stand-in for e^-x, which is cheaper and the same on every machine.
            double asked = object.requests() / HEATS[i];
            double absent = 1 / (1 + asked * (1 + asked / 2));
            measures[2 * i] = object.requests() * absent;
            measures[2 * i + 1] = object.bytes() * (1 - absent);
          }
          measures[MEASURES - 1] = (double) object.requests() * object.bytes();
          add(measures, sums[sums.length - 1]);
          for (int hash = 0; hash < filters.size(); hash++) {
            long slot = filters.get(hash).slotOf(object.object());
            if (slot < slots) {
              add(measures, sums[hash * slots + (int) slot]);
            }
          }
        });
    return sums;
  }

  private double imbalance(double[] sample, double[] whole) {
    return IntStream.range(0, MEASURES)
        .mapToDouble(i -> sample[i] / whole[i] - wanted.share())
        .map(off -> off * off)
        .sum();
  }

  private ObjectFilter candidate(int hash, int slot) {
    return new ObjectFilter(wanted.share(), Digests.mix(wanted.seed(), hash), slot);
  }

  /** One hash divides the objects into this many candidates. */
  private int slots() {
    return (int) Math.min(CANDIDATES, 1 / wanted.share());
  }

  private int hashes() {
    return CANDIDATES / slots();
  }

  private static void add(double[] measures, double[] sums) {
    for (int i = 0; i < MEASURES; i++) {
      sums[i] += measures[i];
    }
  }
}
