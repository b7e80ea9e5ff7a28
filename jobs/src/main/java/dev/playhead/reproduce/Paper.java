package dev.playhead.reproduce;

import java.io.Serializable;
import java.util.List;

/** A paper's experiments, figures and claims. */
interface Paper {
  /** What a task runs for one seed. */
  @FunctionalInterface
  interface Trial extends Serializable {
    void run(TrialRun bench);
  }

  /** A figure's title, which its points carry, and its axes. */
  record Figure(String title, String xLabel, String yLabel) {}

  String name();

  List<Trial> trials();

  List<Figure> figures();

  /** The same claims in the same order, under each of the {@link #readings}. */
  List<Claim> claims(Measurements data, String reading);

  /**
   * The names of the ways in which the paper can be read, where it leaves a choice open. Its
   * figures have the first.
   */
  default List<String> readings() {
    return List.of("");
  }

  /** Whether the paper says "Zipf with skew 0.271", which can be read in two ways. */
  default boolean hasAmbiguousSkew() {
    return false;
  }

  /** Whether the paper withholds its workload, so that one of ours stands in. */
  default boolean hasStandIn() {
    return false;
  }

  /** Cheap experiments take more seeds than the settings ask for. */
  default int leastSeeds() {
    return 1;
  }
}
