package dev.playhead.policy.forecast;

import static java.util.Objects.requireNonNull;

import dev.playhead.flat.Chain;
import dev.playhead.trace.Digests;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;

/**
 * The titles and pages that the policy remembers. Pages without cached blocks are forgotten, least
 * recently used first, once there are more of them than blocks in the cache, and a title goes with
 * its last page and stream. So memory follows the cache's size.
 */
final class History {
  /** Even the smallest cache remembers this many pages. */
  static final int LEAST_PAGES = 1 << 15;

  private final Long2ObjectOpenHashMap<Title> titles = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<RenditionShare.Name> names = new Long2ObjectOpenHashMap<>();
  private final Chain<Page> occupied = new Chain<>();
  private final Chain<Page> vacant = new Chain<>();
  private int cachedBlocks;

  Iterable<Title> titles() {
    return titles.values();
  }

  int cachedBlocks() {
    return cachedBlocks;
  }

  /**
   * The title that has the rendition, which a viewer must then {@link #join}. Beyond the most, each
   * rendition is a title of its own.
   */
  Title title(long timelineKey, long renditionKey) {
    Title title = titles.computeIfAbsent(timelineKey, (long key) -> new Title(key));
    if (title.find(renditionKey) >= 0) {
      return title;
    }
    int count = title.renditions.length;
    if (count == Title.MOST_RENDITIONS) {
      return title(Digests.mix(timelineKey, renditionKey), renditionKey);
    }
    RenditionShare.Name name =
        names.computeIfAbsent(renditionKey, (long key) -> new RenditionShare.Name(key));
    name.titles++;
    title.renditions = Arrays.copyOf(title.renditions, count + 1);
    title.renditions[count] = new RenditionShare(name);
    return title;
  }

  void join(Title title) {
    title.viewers++;
  }

  void leave(Title title) {
    title.viewers--;
    forgetIfUnused(title);
  }

  /** The page of a position that is being requested. */
  Page page(Title title, long position) {
    long number = position >> Page.BITS;
    Page page = title.pages.get(number);
    if (page == null) {
      trim();
      page = new Page(title, number);
      title.pages.put(number, page);
      vacant.addNewest(page);
    } else if (page.cached == 0) {
      vacant.remove(page);
      vacant.addNewest(page);
    }
    return page;
  }

  void put(Page page, int spot, int block) {
    if (page.cached == 0) {
      vacant.remove(page);
      occupied.addNewest(page);
    }
    page.put(spot, block);
    cachedBlocks++;
  }

  void clear(Page page, int spot) {
    page.clear(spot);
    cachedBlocks--;
    if (page.cached == 0) {
      occupied.remove(page);
      vacant.addNewest(page);
    }
  }

  /** The pages with cached blocks, each in its turn. There must be one. */
  Page nextOccupied() {
    return occupied.rotate();
  }

  private void trim() {
    while (vacant.size() >= Math.max(LEAST_PAGES, cachedBlocks)) {
      Page page = requireNonNull(vacant.oldest());
      vacant.remove(page);
      page.forgotten = true;
      page.title.pages.remove(page.number);
      forgetIfUnused(page.title);
    }
  }

  private void forgetIfUnused(Title title) {
    if (title.viewers == 0 && title.pages.isEmpty()) {
      titles.remove(title.key);
      for (RenditionShare rendition : title.renditions) {
        if (--rendition.name.titles == 0) {
          names.remove(rendition.name.key);
        }
      }
    }
  }
}
