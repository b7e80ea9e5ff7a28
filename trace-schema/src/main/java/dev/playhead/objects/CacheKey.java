package dev.playhead.objects;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Stems;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;

/** A server's own cache key, in nginx's variables. */
public final class CacheKey {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{?(\\w+)\\}?");

  /** These are the same for all requests, or their ranges are told apart anyway. */
  private static final Set<String> NEUTRAL =
      Set.of("scheme", "proxy_host", "request_method", "is_args", "slice_range", "http_range");

  private final List<BinaryOperator<String>> parts;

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

  /** A digest of the key without the file's number. 0 for the key without tokens. */
  long digest(String host, String target) {
    Stems.Place number = parts.isEmpty() ? null : Stems.find(target);
    String series =
        number == null
            ? target
            : target.substring(0, number.from()) + target.substring(number.to());
    return parts.isEmpty()
        ? 0
        : Digests.of(parts.stream().map(part -> part.apply(host, series)).collect(joining("\n")));
  }

  private static BinaryOperator<String> part(String name) {
    return switch (name) {
      case "host", "http_host", "server_name" -> (host, target) -> host;
      case "request_uri" -> (host, target) -> half(target, 0) + "?" + half(target, 1);
      case "uri", "document_uri" -> (host, target) -> Urls.decode(half(target, 0));
      case "args", "query_string" -> (host, target) -> half(target, 1);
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
        yield (host, target) ->
            Arrays.stream(half(target, 1).split("&", -1))
                .filter(pair -> pair.regionMatches(true, 0, start, 0, start.length()))
                .findFirst()
                .orElse("");
      }
    };
  }

  /** The path or the query. */
  private static String half(String target, int which) {
    return (target + (target.indexOf('?') < 0 ? "?" : "")).split("\\?", 2)[which];
  }
}
