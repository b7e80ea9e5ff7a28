package dev.playhead.policy.forecast;

import dev.playhead.flat.Queues;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the grades of the cached blocks near their values, at a constant cost for each request. A
 * grade is renewed on a hit and before an eviction, when the stream behind the block leaves or
 * falls silent, often while it rests on a stream that is moving away, and by a hand that sweeps the
 * cache.
 *
 * <p>A {@linkplain Viewers#isBusy busy} cache renews whole pages only, and leaves what lies ahead
 * of a lost stream to the hand. One block matters little there.
 */
final class Ranking {
  /** A large cache values neighbouring blocks together: one more for each so many that it holds. */
  private static final int BLOCKS_PER_STRIDE = 1024;

  /** The sweep does so in any cache. */
  private static final int LEAST_SWEEP_STRIDE = 4;

  /** Further ahead of a stream that is gone, the sweep is soon enough. */
  private static final int PAGES_AHEAD = 8;

  private static final int FADING_RENEWALS = 2;

  /** In a busy cache a page's grades hold for this many steps, or a third of the hand's round. */
  private static final int FRESH_STEPS = 16;

  private static final int ALL_RENDITIONS = -1;

  private final Viewers viewers = new Viewers(this::markAhead);
  private final History history = viewers.history;
  private final BlockValues values;
  private final Worth worth;
  private final Grades grades;

  /** Where each cached block lies. One that a newer object has displaced has no page. */
  private final @Nullable Page[] pages;

  private final byte[] spots;

  private final ArrayDeque<Page> stale = new ArrayDeque<>();
  private final Queues.Queue fading;
  private final FadingPages fadingPages = new FadingPages(viewers);

  /**
   * How many blocks the hand, and the watch on fading blocks, may renew. Each request adds to them.
   */
  private int handCredit;

  private int fadingCredit;

  /** What a hit on a block saves for each unit of the room that it takes. */
  @FunctionalInterface
  interface Worth {
    float of(int block);
  }

  Ranking(int blocks, BlockValues.Signals signals, Worth worth) {
    this.worth = worth;
    values = new BlockValues(viewers, signals);
    grades = new Grades(blocks);
    pages = new Page[blocks];
    spots = new byte[blocks];
    fading = new Queues.Queue(new Queues(blocks));
  }

  Viewers viewers() {
    return viewers;
  }

  /** Does one request's share of the renewals. */
  void maintain() {
    for (Page page = stale.poll(); page != null; page = stale.poll()) {
      page.stale = false;
      renew(page);
    }
    for (Page page = fadingPages.takeDue(); page != null; page = fadingPages.takeDue()) {
      int renditions = page.fadingRenditions;
      page.fadingRenditions = 0;
      renew(page, renditions);
    }
    handCredit = Math.min(1, handCredit + 1);
    if (handCredit > 0 && history.cachedBlocks() > 0) {
      Page page = history.nextOccupied();
      handCredit -= page.cached;
      renew(page);
    }
    fadingCredit = Math.min(FADING_RENEWALS, fadingCredit + FADING_RENEWALS);
    while (fadingCredit > 0 && fading.oldest() != Queues.NONE) {
      int block = fading.oldest();
      fading.remove(block);
      // A renewal that changes little was early, and in a large cache makes the next one wait.
      fadingCredit -= Math.abs(grades.get(block) - renew(block)) <= 1 ? stride() : 1;
    }
  }

  /**
   * The grade of the block that the viewer is asking for. A stream in a long play sees about the
   * same from block to block, so one value serves a stride.
   */
  int gradeOfRequested(Viewer viewer, int block) {
    if (viewer.stepsValued <= 0) {
      viewer.value = values.value(viewer.page, viewer.spot());
      viewer.fading = values.isFading();
      viewer.stepsValued = Math.min(stride(), viewer.age / values.near());
    }
    return Grades.of(viewer.value * worth.of(block));
  }

  void add(Viewer viewer, int block, int grade) {
    grades.add(block, grade);
    place(viewer, block);
    watch(viewer.page, viewer.spot(), viewer.fading);
  }

  void hit(Viewer viewer, int block) {
    if (viewer.page.block(viewer.spot()) != block) {
      vacate(block);
      place(viewer, block);
    }
    grades.change(block, gradeOfRequested(viewer, block));
    watch(viewer.page, viewer.spot(), viewer.fading);
  }

  void remove(int block) {
    grades.remove(block);
    vacate(block);
    if (fading.contains(block)) {
      fading.remove(block);
    }
  }

  int worstBlock() {
    return grades.worstBlock();
  }

  int grade(int block) {
    return grades.get(block);
  }

  /** Returns the grade of a would-be victim, valued anew unless a busy cache has lately done so. */
  int reconsider(int block) {
    Page page = pages[block];
    if (!viewers.isBusy() || page == null) {
      return renew(block);
    }
    long age = viewers.clock - page.renewedClock;
    if (age > FRESH_STEPS * viewers.streams || age > history.cachedBlocks() / 3) {
      renew(page);
    }
    return grades.get(block);
  }

  /** Values the block anew, and returns its grade. */
  int renew(int block) {
    Page page = pages[block];
    if (page == null) {
      return Grades.WORST;
    }
    int spot = Byte.toUnsignedInt(spots[block]);
    return note(page, spot, values.value(page, spot));
  }

  private int stride() {
    return Math.min(
        Page.SIZE, (viewers.isBusy() ? 2 : 1) * (1 + history.cachedBlocks() / BLOCKS_PER_STRIDE));
  }

  private void renew(Page page) {
    page.renewedClock = viewers.clock;
    renew(page, ALL_RENDITIONS);
  }

  /** {@code renditions} has a bit for each. */
  private void renew(Page page, int renditions) {
    int stride = Math.max(LEAST_SWEEP_STRIDE, stride());
    for (int first = page.spots() - Page.SIZE; first >= 0; first -= Page.SIZE) {
      if ((renditions >> Page.rendition(first) & 1) != 0) {
        renewRendition(page, first, stride);
      }
    }
  }

  private void renewRendition(Page page, int first, int stride) {
    int lowestSharing = Integer.MAX_VALUE;
    float value = 0;
    for (int spot = first + Page.SIZE - 1; spot >= first; spot--) {
      if (page.block(spot) != Page.EMPTY) {
        if (spot < lowestSharing) {
          value = values.value(page, spot);
          lowestSharing = spot + 1 - (int) Math.min(stride, values.leeway());
        }
        note(page, spot, value);
      }
    }
  }

  private int note(Page page, int spot, float value) {
    int block = page.block(spot);
    int grade = Grades.of(value * worth.of(block));
    grades.change(block, grade);
    watch(page, spot, values.isFading());
    return grade;
  }

  private void watch(Page page, int spot, boolean fades) {
    if (fades && viewers.isBusy()) {
      fadingPages.note(page, spot);
    } else if (fades && !fading.contains(page.block(spot))) {
      fading.add(page.block(spot));
    }
  }

  private void markAhead(Title title, long position) {
    for (int i = 0; i < PAGES_AHEAD && !viewers.isBusy(); i++) {
      Page page = title.pages.get((position >> Page.BITS) + i);
      if (page != null && page.cached > 0 && !page.stale) {
        page.stale = true;
        stale.add(page);
      }
    }
  }

  /**
   * Two objects at one position of one rendition are two versions, of which the older is of no
   * further use.
   */
  private void place(Viewer viewer, int block) {
    int older = viewer.page.block(viewer.spot());
    if (older != Page.EMPTY) {
      vacate(older);
      grades.change(older, Grades.WORST);
    }
    pages[block] = viewer.page;
    spots[block] = (byte) viewer.spot();
    history.put(viewer.page, viewer.spot(), block);
  }

  private void vacate(int block) {
    Page page = pages[block];
    if (page != null) {
      history.clear(page, Byte.toUnsignedInt(spots[block]));
      pages[block] = null;
    }
  }
}
