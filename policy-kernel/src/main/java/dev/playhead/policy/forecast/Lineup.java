package dev.playhead.policy.forecast;

import java.util.Arrays;

/**
 * A title's streams in order of position. One that comes to an occupied position lines up behind
 * those already there.
 */
final class Lineup {
  /** More streams on one title tell nothing further, and would make each jump slower. */
  static final int MOST = 2048;

  static final int OUTSIDE = -1;

  private Viewer[] viewers = {};
  private long[] positions = {};
  private int size;

  int size() {
    return size;
  }

  Viewer at(int place) {
    return viewers[place];
  }

  long position(int place) {
    return positions[place];
  }

  /** How many streams stand before the position. */
  int before(long position) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (positions[middle] < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Puts the viewer where its position now belongs, if there is room. */
  void move(Viewer viewer) {
    if (viewer.place == OUTSIDE && size == MOST) {
      return;
    }
    int place = viewer.place == OUTSIDE ? append() : viewer.place;
    for (; place > 0 && positions[place - 1] >= viewer.position; place--) {
      shift(place - 1, place);
    }
    for (; place + 1 < size && positions[place + 1] < viewer.position; place++) {
      shift(place + 1, place);
    }
    viewers[place] = viewer;
    positions[place] = viewer.position;
    viewer.place = place;
  }

  void remove(Viewer viewer) {
    if (viewer.place != OUTSIDE) {
      for (int place = viewer.place + 1; place < size; place++) {
        shift(place, place - 1);
      }
      viewer.place = OUTSIDE;
      Arrays.fill(viewers, --size, size + 1, null);
      if (4 * size < viewers.length - 8) {
        resize();
      }
    }
  }

  private int append() {
    if (size == viewers.length) {
      resize();
    }
    return size++;
  }

  private void resize() {
    viewers = Arrays.copyOf(viewers, 2 * size + 2);
    positions = Arrays.copyOf(positions, viewers.length);
  }

  private void shift(int from, int to) {
    viewers[to] = viewers[from];
    positions[to] = positions[from];
    viewers[to].place = to;
  }
}
