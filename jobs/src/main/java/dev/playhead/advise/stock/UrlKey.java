package dev.playhead.advise.stock;

import dev.playhead.media.UrlLayout;
import dev.playhead.workspace.Manifest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a service's URLs become a cache key without tokens. It holds only numbers and plain words, so
 * nothing that a log says can become an instruction in a configuration.
 *
 * @param rewrites whether the key is to be changed at all
 * @param parameters those of the query that select content, and stay
 * @param tokenFolder the place of a folder that is a token, from 1; or 0
 * @param byHost whether hosts serve different content
 * @param endings of the media files
 * @param remarks what the operator has to know about the key
 */
public record UrlKey(
    boolean rewrites,
    List<String> parameters,
    int tokenFolder,
    boolean byHost,
    List<String> endings,
    List<String> remarks) {
  private static final List<String> USUAL_ENDINGS =
      List.of("ts", "m4s", "mp4", "m4v", "m4a", "aac", "webm", "cmfv", "cmfa");
  private static final Pattern ENDING = Pattern.compile("[^?]*\\.([A-Za-z0-9]{1,8})(\\?.*)?");
  private static final Pattern TOKEN = Pattern.compile("\\(\\?<token\\d*>");
  private static final Pattern CONTENT = Pattern.compile("\\(\\?<(?!token)[a-z]+\\d*>[^)]");
  private static final Pattern TOKEN_FOLDER = Pattern.compile("\\(\\?<token\\d*>[^()]*\\)");
  private static final int UNKNOWN = -1;
  private static final String BY_HAND =
      "These URLs have tokens that no simple rule takes out. The prediction holds only if you leave"
          + " them out of the key.";

  public static UrlKey of(Manifest.LearnedUrls urls) {
    List<String> endings =
        Stream.concat(
                USUAL_ENDINGS.stream(),
                urls.layouts().stream()
                    .map(layout -> ENDING.matcher(layout.example()))
                    .filter(Matcher::matches)
                    .map(ending -> ending.group(1)))
            .distinct()
            .toList();
    String tokens =
        urls.findings().stream()
            .filter(
                finding -> finding.matches("[\\d.]+% of the requests carry tokens[\\w .,%()-]*"))
            .findFirst()
            .orElse(null);
    if (!urls.cacheKey().isEmpty()) {
      return unchanged(
          endings,
          "The key stays as --cache-key gave it. Ingest without that to see what a key without"
              + " tokens gains.");
    }
    if (tokens == null
        && urls.layouts().stream().noneMatch(layout -> TOKEN.matcher(layout.pattern()).find())) {
      return urls.findings().isEmpty()
          ? unchanged(
              endings, "The log has no URLs. If yours have tokens, leave those out of the key.")
          : unchanged(endings);
    }
    Set<String> parameters = new TreeSet<>();
    Set<Integer> folders = new TreeSet<>();
    boolean byHost = false;
    for (UrlLayout layout : urls.layouts()) {
      // A class of characters may hold a slash, a question mark or an ampersand that divides
      // nothing.
      String[] halves =
          layout.pattern().replaceAll("(?<!\\\\)\\[[^\\]]*\\]", "x").split("\\\\\\?", 2);
      List<String> slots = List.of(halves[0].split("/", -1));
      boolean given = layout.naming() == UrlLayout.Naming.GIVEN;
      byHost |= given || CONTENT.matcher(slots.get(0)).find();
      folders.add(given && TOKEN.matcher(halves[0]).find() ? UNKNOWN : tokenFolder(slots));
      for (String pair :
          halves.length < 2 ? List.<String>of() : List.of(halves[1].split("&", -1))) {
        boolean content = CONTENT.matcher(pair).find();
        if (content && (given || TOKEN.matcher(pair).find() || !pair.matches("\\w{1,40}=.*"))) {
          return unchanged(endings, BY_HAND);
        }
        if (content) {
          parameters.add(pair.substring(0, pair.indexOf('=')));
        }
      }
    }
    if (folders.size() > 1 || folders.contains(UNKNOWN)) {
      return unchanged(endings, BY_HAND);
    }
    int folder = folders.stream().findFirst().orElse(0);
    List<String> remarks = new ArrayList<>();
    remarks.add(
        "The key leaves out "
            + (folder > 0 ? "the path's folder " + folder + " and " : "")
            + "the query"
            + (parameters.isEmpty() ? "" : ", but for " + String.join(", ", parameters))
            + "."
            + (folder > 0 ? "" : " A token in the path has to go too."));
    if (tokens != null) {
      remarks.add(
          tokens.replaceFirst(", which the simulated[^.]*", "").replace(" (--cache-key)", "")
              + ".");
    }
    remarks.add(
        "Hits then never reach the origin: check the tokens in this server, before its cache.");
    return new UrlKey(true, List.copyOf(parameters), folder, byHost, endings, remarks);
  }

  private static int tokenFolder(List<String> slots) {
    int[] places =
        IntStream.range(1, slots.size())
            .filter(slot -> TOKEN.matcher(slots.get(slot)).find())
            .toArray();
    if (places.length == 0) {
      return 0;
    }
    return places.length == 1
            && places[0] < slots.size() - 1
            && TOKEN_FOLDER.matcher(slots.get(places[0])).matches()
        ? places[0]
        : UNKNOWN;
  }

  private static UrlKey unchanged(List<String> endings, String... remarks) {
    return new UrlKey(false, List.of(), 0, false, endings, List.of(remarks));
  }

  /** Matches the URL of a media file, and none of a playlist. */
  String mediaRegex() {
    return "^[^?]*\\.(" + String.join("|", endings) + ")(\\?|$)";
  }

  /** Matches the folders before the token's. */
  String foldersRegex() {
    return "/[^/]*".repeat(Math.max(0, tokenFolder - 1));
  }
}
