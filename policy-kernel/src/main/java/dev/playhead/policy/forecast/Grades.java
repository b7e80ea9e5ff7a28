package dev.playhead.policy.forecast;

import dev.playhead.flat.Links;
import dev.playhead.flat.OrderedBits;

/**
 * The cached blocks in queues by their last known value, sixteen grades to the octave. The higher
 * the grade, the sooner a block goes.
 */
final class Grades {
  static final int WORST = 1023;

  private static final int HIGHEST_VALUE = Float.floatToRawIntBits(256);

  private final Links queues;
  private final short[] grades;
  private final OrderedBits used = new OrderedBits(WORST + 1);

  Grades(int blocks) {
    queues = new Links(blocks, WORST + 1);
    grades = new short[blocks];
  }

  static int of(float value) {
    return Math.max(0, Math.min(WORST, (HIGHEST_VALUE - Float.floatToRawIntBits(value)) >> 19));
  }

  int get(int block) {
    return grades[block];
  }

  /** Of the blocks with the worst grade, the one that has had it longest. There must be one. */
  int worstBlock() {
    return queues.oldest(used.highest(-1, WORST));
  }

  void add(int block, int grade) {
    grades[block] = (short) grade;
    queues.addNewest(grade, block);
    used.add(grade);
  }

  void change(int block, int grade) {
    if (grade != grades[block]) {
      remove(block);
      add(block, grade);
    }
  }

  void remove(int block) {
    queues.remove(block);
    if (queues.isEmpty(grades[block])) {
      used.remove(grades[block]);
    }
  }
}
