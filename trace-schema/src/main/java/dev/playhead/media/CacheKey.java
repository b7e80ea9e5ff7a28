package dev.playhead.media;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.trace.Digests;
import dev.playhead.trace.HttpRequest;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A server's own cache key, in nginx's variables. */
public final class CacheKey {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{?(\\w+)\\}?");

  /** These are the same for all requests, or their ranges are told apart anyway. */
  private static final Set<String> NEUTRAL =
      Set.of("scheme", "proxy_host", "request_method", "is_args", "slice_range", "http_range");

  private final List<Function<HttpRequest, String>> parts;

  /** An empty text stands for a key without tokens, which every cache should have. */
  public CacheKey(String key) {
    List<String> names =
        VARIABLE.matcher(key).results().map(variable -> variable.group(1)).toList();
    if (!key.isEmpty()
        && Collections.disjoint(names, List.of("request_uri", "uri", "document_uri"))) {
      throw new InputException(
          "--cache-key needs $request_uri or $uri. Quote it so that the shell leaves $ alone.");
    }
    parts = names.stream().filter(name -> !NEUTRAL.contains(name)).map(CacheKey::part).toList();
  }

  /**
   * A digest of the key without the segment's number, so that the segments of a stream share it. 0
   * for the key without tokens.
   */
  long variant(HttpRequest request, long segment) {
    return parts.isEmpty()
        ? 0
        : digest(parts.stream().map(part -> part.apply(request)).collect(joining("\n")), segment);
  }

  /** Of any key, likewise without the segment's number. */
  static long digest(String key, long segment) {
    String number = Long.toString(segment);
    for (int at = key.lastIndexOf(number); at >= 0; at = key.lastIndexOf(number, at - 1)) {
      int end = at + number.length();
      int start = at;
      while (start > 0 && key.charAt(start - 1) == '0') {
        start--;
      }
      if ((start == 0 || !Character.isDigit(key.charAt(start - 1)))
          && (end == key.length() || !Character.isDigit(key.charAt(end)))) {
        return Digests.of(key.substring(0, start) + "#" + key.substring(end));
      }
    }
    return Digests.of(key);
  }

  private static Function<HttpRequest, String> part(String name) {
    return switch (name) {
      case "host", "http_host", "server_name" -> HttpRequest::host;
      case "request_uri" -> request -> half(request, 0) + "?" + half(request, 1);
      case "uri", "document_uri" -> request -> Urls.decode(half(request, 0));
      case "args", "query_string" -> request -> half(request, 1);
      default -> {
        if (!name.startsWith("arg_")) {
          throw new InputException(
              "--cache-key cannot use $"
                  + name
                  + ". It knows $host, $request_uri, $uri, $args, $arg_NAME and "
                  + NEUTRAL.stream().sorted().map(known -> "$" + known).collect(joining(", "))
                  + ".");
        }
        String start = name.substring("arg_".length()) + "=";
        yield request ->
            Arrays.stream(half(request, 1).split("&", -1))
                .filter(pair -> pair.regionMatches(true, 0, start, 0, start.length()))
                .findFirst()
                .orElse("");
      }
    };
  }

  /** The path or the query. */
  private static String half(HttpRequest request, int which) {
    return (Urls.target(request.url()) + (request.url().indexOf('?') < 0 ? "?" : ""))
        .split("\\?", 2)[which];
  }
}
