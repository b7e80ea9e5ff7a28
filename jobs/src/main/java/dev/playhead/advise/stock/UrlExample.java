package dev.playhead.advise.stock;

import dev.playhead.media.LayoutReader;
import dev.playhead.media.MediaName;
import dev.playhead.media.Target;
import dev.playhead.media.UrlLayout;
import dev.playhead.workspace.UrlCensus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One URL of a layout, and what it is read to be. It stands for that many requests. */
record UrlExample(UrlLayout layout, String host, String path, MediaName name, long requests) {
  /** The busiest layout first. One whose example has a query, or no longer fits it, is left out. */
  static List<UrlExample> of(UrlCensus census) {
    List<UrlExample> examples = new ArrayList<>();
    for (UrlCensus.LayoutUse use : census.layouts()) {
      String url = use.layout().example();
      int slash = url.indexOf('/');
      MediaName name =
          slash < 0 || url.contains("?")
              ? null
              : read(use.layout(), url.substring(0, slash), url.substring(slash));
      if (name != null) {
        examples.add(
            new UrlExample(
                use.layout(), url.substring(0, slash), url.substring(slash), name, use.requests()));
      }
    }
    examples.sort(Comparator.comparingLong(UrlExample::requests).reversed());
    return examples;
  }

  /** Whether that path names the segment after this one. */
  boolean isFollowedBy(String other) {
    MediaName next = read(layout, host, other);
    return next != null
        && next.segment() == name.segment() + 1
        && next.video().equals(name.video())
        && next.rendition().equals(name.rendition());
  }

  private static @Nullable MediaName read(UrlLayout layout, String host, String path) {
    return new LayoutReader(layout).name(new Target(host, path, "", ""));
  }
}
