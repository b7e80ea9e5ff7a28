package dev.playhead.bfp;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;

/**
 * Gives each video its production-consumption rate: the share of it that is read from disk. The
 * rest of it stays in memory.
 */
public final class Mrd {
  private Mrd() {}

  /** BFP_F: the one rate at which all videos together fill the memory. */
  public static double fixedRate(double totalSize, double memory) {
    return totalSize <= memory ? 0 : 1 - memory / totalSize;
  }

  /**
   * BFP_V, by algorithm MRD: from the hottest down, each video takes its heat's share of what is
   * left.
   */
  public static double[] variableRates(double[] heat, double[] sizes, double memory) {
    return shareOut(heat, sizes, memory, (size, share, left) -> share);
  }

  /**
   * The same where a unit has only that many pages, so that a rate is a multiple of one over that
   * (section 5). Each video's share is rounded to more pages while the memory lasts, or else to
   * fewer.
   */
  public static double[] variableRates(
      double[] heat, double[] sizes, double memory, int pages, boolean toMore) {
    return shareOut(
        heat,
        sizes,
        memory,
        (size, share, left) -> {
          double page = size / pages;
          double wanted = toMore ? Math.ceil(share / page - 1e-9) : Math.floor(share / page + 1e-9);
          return page * Math.min(wanted, Math.floor(left / page + 1e-9));
        });
  }

  /** What a video gets of the memory that is left, given its share. */
  @FunctionalInterface
  private interface Rounding {
    double cached(double size, double share, double left);
  }

  private static double[] shareOut(
      double[] heat, double[] sizes, double memory, Rounding rounding) {
    int[] order = hottestFirst(heat);
    double[] heatLeft = new double[order.length + 1];
    for (int i = order.length - 1; i >= 0; i--) {
      heatLeft[i] = heatLeft[i + 1] + heat[order[i]];
    }
    double[] rates = new double[heat.length];
    for (int i = 0; i < order.length; i++) {
      int video = order[i];
      double cached =
          heat[video] == 0
              ? 0
              : rounding.cached(
                  sizes[video], Math.min(sizes[video], heat[video] / heatLeft[i] * memory), memory);
      rates[video] = fixedRate(sizes[video], cached);
      memory -= cached;
    }
    return rates;
  }

  /** The hottest videos whole, and of the next one what still fits. */
  public static double[] hottestWhole(double[] heat, double[] sizes, double memory) {
    double[] rates = new double[heat.length];
    for (int video : hottestFirst(heat)) {
      rates[video] = fixedRate(sizes[video], memory);
      memory = Math.max(0, memory - sizes[video]);
    }
    return rates;
  }

  private static int[] hottestFirst(double[] heat) {
    int[] order = IntStream.range(0, heat.length).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(heat[b], heat[a]));
    return order;
  }
}
