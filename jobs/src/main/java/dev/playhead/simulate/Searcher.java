package dev.playhead.simulate;

import dev.playhead.api.Internal;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * A search that asks for settings and is told their results. It runs nothing itself, so that many
 * can share each round of simulations.
 */
@Internal
public interface Searcher<S, R> {
  /** The settings to try now; none when the search is over. */
  List<S> ask();

  /** {@code results} has those that it asked for, but for any that failed, and may have others. */
  void tell(List<S> asked, Map<S, R> results);

  /** Runs one round's settings. Rounds count from 1. */
  @FunctionalInterface
  interface Trials<S, R> {
    Map<S, R> run(List<S> settings, int round) throws IOException;
  }

  /** Takes the searches side by side, until none asks for more. */
  static <S, R> void runAll(List<? extends Searcher<S, R>> searches, Trials<S, R> trials)
      throws IOException {
    for (int round = 1; ; round++) {
      List<List<S>> asked = searches.stream().map(Searcher::ask).toList();
      List<S> all = asked.stream().flatMap(List::stream).distinct().toList();
      if (all.isEmpty()) {
        return;
      }
      Map<S, R> results = trials.run(all, round);
      for (int i = 0; i < searches.size(); i++) {
        if (!asked.get(i).isEmpty()) {
          searches.get(i).tell(asked.get(i), results);
        }
      }
    }
  }
}
