package dev.playhead.policy.forecast;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * In a busy cache, the pages with blocks whose value rests on a stream that is moving away. Each is
 * due a while after it was noted, and only its renditions that were noted are valued anew.
 */
final class FadingPages {
  /** By then the stream is a page and a half further on. */
  private static final int DELAY_STEPS = 24;

  private final Viewers viewers;
  private final ArrayDeque<Page> pages = new ArrayDeque<>();

  FadingPages(Viewers viewers) {
    this.viewers = viewers;
  }

  void note(Page page, int spot) {
    if (page.fadingRenditions == 0) {
      page.dueClock = viewers.clock + 1 + (long) (DELAY_STEPS * viewers.streams);
      pages.add(page);
    }
    page.fadingRenditions |= 1 << Page.rendition(spot);
  }

  /** The caller has to clear its renditions. Null if none is due. */
  @Nullable Page takeDue() {
    Page first = pages.peek();
    return first != null && first.dueClock <= viewers.clock ? pages.remove() : null;
  }
}
