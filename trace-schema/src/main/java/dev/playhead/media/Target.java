package dev.playhead.media;

import dev.playhead.trace.Digests;
import dev.playhead.trace.HttpRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A URL in the form that patterns see: decoded, with its parameters sorted, and without the tokens
 * that are known by their names.
 *
 * @param tokens those
 */
public record Target(String host, String path, String query, String tokens) {
  private static final Pattern TOKEN_NAME =
      Pattern.compile(
          "(?i).*token.*|sig|signature|hmac|exp|expires?|auth|auth_?key|hdnts|hdntl|hdnea|policy|key-pair-id|api_?key|.*session_?id|session|sid|jwt|md5|x-amz-.*|x-goog-.*|wmsauthsign|device_?id");
  private static final int LONGEST_QUERY = 2048;

  public static Target of(HttpRequest request) {
    String url = request.url();
    int mark = url.indexOf('?');
    if (mark < 0) {
      return new Target(request.host(), Urls.path(url), "", Urls.pathTokens(url));
    }
    StringBuilder tokens = new StringBuilder(Urls.pathTokens(url));
    List<String> kept = new ArrayList<>();
    for (String pair : url.substring(mark + 1).split("&", -1)) {
      int equals = pair.indexOf('=');
      if (equals > 0
          && (pair.startsWith("token=") || TOKEN_NAME.matcher(pair).region(0, equals).matches())) {
        tokens.append(pair);
      } else if (!pair.isEmpty() && !pair.startsWith("CMCD")) {
        kept.add((equals < 0 ? "=" : "") + Urls.decode(pair).replace("&", "%26"));
      }
    }
    Collections.sort(kept);
    String query = String.join("&", kept);
    return new Target(
        request.host(),
        Urls.path(url),
        query.length() > LONGEST_QUERY ? "=" + Long.toHexString(Digests.of(query)) : query,
        tokens.toString());
  }

  /** Whether a parameter of that name is usually a token. */
  public static boolean isTokenName(String name) {
    return TOKEN_NAME.matcher(name).matches();
  }

  public String text() {
    return query.isEmpty() ? host.isEmpty() ? path : host + path : host + path + "?" + query;
  }
}
