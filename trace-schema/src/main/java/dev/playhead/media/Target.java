package dev.playhead.media;

import dev.playhead.objects.KeyProof;
import dev.playhead.objects.ObjectKeys;
import dev.playhead.objects.Urls;
import dev.playhead.trace.Digests;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A URL in the form that patterns see: decoded, with its parameters sorted, and without the tokens
 * that are known by their names.
 *
 * @param tokens the tokens that were left out here, and any that had been taken out of the URL
 *     before
 */
public record Target(String host, String path, String query, String tokens) {
  private static final int LONGEST_QUERY = 2048;

  /** Makes them from URLs with their keys. */
  public static final class Reader {
    /** The parameters that are named like tokens, and select the content. */
    private final Set<String> shown;

    public Reader(KeyProof proof) {
      shown =
          proof.parts().stream()
              .filter(KeyProof.Part::selectsContent)
              .map(KeyProof.Part::name)
              .collect(Collectors.toSet());
    }

    public Target of(ObjectKeys.Keyed keyed) {
      return of(keyed, keyed.readable());
    }

    /** For a pattern that has places for the tokens. */
    public Target withStandIns(ObjectKeys.Keyed keyed) {
      return of(keyed, keyed.withStandIns());
    }

    private Target of(ObjectKeys.Keyed keyed, String url) {
      int mark = Urls.queryMark(url);
      StringBuilder tokens = new StringBuilder(keyed.tokens()).append(Urls.pathTokens(url));
      List<String> kept = new ArrayList<>();
      for (String pair :
          mark == url.length() ? new String[0] : url.substring(mark + 1).split("&", -1)) {
        String name = pair.substring(0, Urls.nameEnd(pair, 0, pair.length()));
        if (Urls.isTokenName(name) && !shown.contains(name)) {
          tokens.append(name.equals("CMCD") ? "" : pair);
        } else if (!pair.isEmpty() && !pair.startsWith("CMCD")) {
          kept.add(
              (name.isEmpty() ? "=" : "")
                  + Urls.withoutAddresses(Urls.decode(pair)).replace("&", "%26"));
        }
      }
      Collections.sort(kept);
      String query = String.join("&", kept);
      return new Target(
          keyed.host,
          Urls.path(url),
          query.length() > LONGEST_QUERY ? "=" + Long.toHexString(Digests.of(query)) : query,
          tokens.toString());
    }
  }

  public String text() {
    return query.isEmpty() ? host.isEmpty() ? path : host + path : host + path + "?" + query;
  }
}
