package dev.playhead.reference;

import dev.playhead.policy.forecast.BlockValues;
import dev.playhead.policy.forecast.Forecast;
import dev.playhead.replay.requests.Traces;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * The forecast policy's bookkeeping on plain collections. The values come from the same outlook.
 */
final class PlainForecast extends PlainCache {
  /** In the order in which the blocks took their present grade. */
  private final Map<Integer, Integer> grades = new LinkedHashMap<>();

  private final Set<Integer> fading = new LinkedHashSet<>();
  private BlockValues outlook;
  private int hand = -1;
  private int handCredit;
  private int watchCredit;
  private int incomingGrade;
  private boolean incomingFades;

  @Override
  void before(Traces.Step step) {
    outlook = outlook == null ? new BlockValues(blocks, true, true, true) : outlook;
    outlook.onRequest(step.timeMicros(), step.stream(), step.block());
    handCredit = Math.min(1, handCredit + 1);
    if (handCredit > 0 && !cached.isEmpty()) {
      hand =
          cached.stream()
              .filter(block -> block < hand)
              .max(Integer::compare)
              .orElseGet(() -> Collections.max(cached));
      int grade = renew(hand);
      handCredit--;
      for (long left = Math.min(stride(), outlook.leeway()) - 1;
          left > 0 && blocks.follows(hand) && cached.contains(hand - 1);
          left--) {
        note(--hand, grade, outlook.isFading());
        handCredit--;
      }
    }
    watchCredit = Math.min(2, watchCredit + 2);
    while (watchCredit > 0 && !fading.isEmpty()) {
      int block = pop(fading);
      Integer before = grades.get(block);
      watchCredit -= before != null && Math.abs(renew(block) - before) <= 1 ? stride() : 1;
    }
  }

  @Override
  void end(int stream) {
    outlook.onStreamEnd(stream);
  }

  @Override
  void hit(int block) {
    note(block, Forecast.grade(outlook.valueOfRequested(stride())), outlook.isFading());
  }

  @Override
  void miss(int block) {
    incomingGrade = Forecast.grade(outlook.valueOfRequested(stride()));
    incomingFades = outlook.isFading();
  }

  @Override
  void insert(int block) {
    note(block, incomingGrade, incomingFades);
  }

  @Override
  int victim(int incoming) {
    for (int renewals = 0; ; renewals++) {
      int worst = Collections.max(grades.keySet(), Comparator.comparing(grades::get));
      int before = grades.get(worst);
      if (incomingGrade >= before) {
        return incoming;
      }
      if (renewals < 8) {
        renew(worst);
      }
      if (grades.get(worst) >= before) {
        grades.remove(worst);
        return worst;
      }
    }
  }

  private int stride() {
    return Math.min(16, 1 + cached.size() / 1024);
  }

  private int renew(int block) {
    note(block, Forecast.grade(outlook.value(block)), outlook.isFading());
    return grades.get(block);
  }

  private void note(int block, int grade, boolean fades) {
    if (grades.getOrDefault(block, -1) != grade) {
      grades.remove(block);
      grades.put(block, grade);
    }
    if (fades) {
      fading.add(block);
    }
  }
}
