package dev.playhead.traffic;

import dev.playhead.tasks.Producer;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * What the repeated requests show of one server's cache.
 *
 * @param sinceFetch whether its limits count from an object's fetch, as a lifetime's and a ring's
 *     do, and not from its last use
 * @param admitsAll whether it stores an object at its first miss
 */
record ServerMemory(String server, boolean sinceFetch, boolean admitsAll, Retention retention)
    implements Serializable {
  /**
   * Objects that have just missed may miss this much more often than others, in a cache that stores
   * them.
   */
  private static final double SLACK = 0.1;

  private static final int LEAST_REPEATS = 30;

  /** The cells come server by server. */
  static List<ServerMemory> ofEach(Producer<Repeats> cells) throws IOException {
    List<ServerMemory> servers = new ArrayList<>();
    List<Repeats> ofOne = new ArrayList<>();
    cells.produce(
        cell -> {
          if (!ofOne.isEmpty() && !ofOne.get(0).server().equals(cell.server())) {
            servers.add(of(ofOne));
            ofOne.clear();
          }
          ofOne.add(cell);
        });
    if (!ofOne.isEmpty()) {
      servers.add(of(ofOne));
    }
    return servers;
  }

  static ServerMemory of(List<Repeats> cells) {
    boolean admitsAll = admitsAll(cells.stream().filter(cell -> !cell.sinceFetch()).toList());
    Function<Boolean, Retention> fit =
        sinceFetch ->
            RetentionFit.of(
                cells.stream()
                    .filter(cell -> cell.sinceFetch() == sinceFetch && (admitsAll || cell.stored()))
                    .toList());
    Retention byUse = fit.apply(false);
    Retention byFetch = fit.apply(true);
    // What the cache held when the log began has no fetch, and can only be told by its uses.
    long unfetched =
        cells.stream()
            .filter(cell -> admitsAll || cell.stored())
            .mapToLong(cell -> cell.sinceFetch() ? -cell.misses() : cell.misses())
            .sum();
    boolean sinceFetch = RetentionFit.isBetter(byFetch.errors() + unfetched, byUse.errors());
    return new ServerMemory(
        cells.get(0).server(), sinceFetch, admitsAll, sinceFetch ? byFetch : byUse);
  }

  /**
   * Looks at what follows a miss, after the short gaps at which what follows a hit nearly always
   * hits.
   */
  private static boolean admitsAll(List<Repeats> cells) {
    double[][] afterHit = new double[Repeats.GAPS / Repeats.GAPS_IN_A_DOUBLING][2];
    for (Repeats cell : cells.stream().filter(Repeats::stored).toList()) {
      afterHit[cell.gap() / Repeats.GAPS_IN_A_DOUBLING][0] += (double) cell.hits();
      afterHit[cell.gap() / Repeats.GAPS_IN_A_DOUBLING][1] += (double) cell.misses();
    }
    int kept = 0;
    while (kept < afterHit.length && afterHit[kept][0] >= 20 * afterHit[kept][1]) {
      kept++;
    }
    long compared = 0;
    long missed = 0;
    for (Repeats cell : cells) {
      int doubling = cell.gap() / Repeats.GAPS_IN_A_DOUBLING;
      if (!cell.stored()
          && doubling < kept
          && afterHit[doubling][0] > 0
          && Repeats.seconds(cell.gap()) >= MissCauses.FETCH_SECONDS) {
        compared += cell.hits() + cell.misses();
        missed += cell.misses();
      }
    }
    return compared < LEAST_REPEATS || missed < SLACK * compared;
  }
}
