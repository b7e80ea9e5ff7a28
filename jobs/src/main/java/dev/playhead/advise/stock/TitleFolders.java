package dev.playhead.advise.stock;

import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.UrlCensus;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a server can tell a URL's title: by the depth of its path, so many leading folders are the
 * title. Only numbers get from the log into the settings.
 *
 * @param share of the requests whose title it finds
 */
public record TitleFolders(Map<Integer, Integer> byDepth, double share) {
  private static final double ENOUGH = 0.95;

  public static TitleFolders of(LearnedUrls urls) {
    Map<Integer, Integer> byDepth = new TreeMap<>();
    long found = 0;
    for (UrlExample example : UrlExample.of(urls.census())) {
      String title = "/" + example.name().video();
      if ((example.path() + "/").startsWith(title + "/")) {
        int folders = byDepth.computeIfAbsent(depth(example.path()), unused -> depth(title));
        found += folders == depth(title) ? example.requests() : 0;
      }
    }
    // The examples lack a token's folder, which a server would count.
    return new TitleFolders(
        byDepth,
        urls.proof().parts().stream().anyMatch(part -> part.folder() != null)
            ? 0
            : (double) found / Math.max(1, urls.census().count(UrlCensus.Count.REQUESTS)));
  }

  public boolean areKnown() {
    return share >= ENOUGH;
  }

  /** Each matches the URLs of one depth, and has the title as its first group. */
  List<String> regexes() {
    return byDepth.entrySet().stream()
        .map(
            rule ->
                "^/([^/?]+"
                    + "/[^/?]+".repeat(rule.getValue() - 1)
                    + ")"
                    + "/[^/?]+".repeat(rule.getKey() - rule.getValue())
                    + "([?]|$)")
        .toList();
  }

  private static int depth(String path) {
    return (int) path.chars().filter(character -> character == '/').count();
  }
}
