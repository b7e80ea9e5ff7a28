package dev.playhead.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.playhead.trace.BadLine;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decodes URLs and takes the tokens out of them. */
public final class Urls {
  private static final Pattern TOKEN_FOLDER =
      Pattern.compile(
          "/(?:[^/]{0,200}?(?i:token|hmac|sig|signature|expires?|exp|auth|hdnts|hdntl|policy|sessionid|key)=[^/]*|eyJ[\\w-]+\\.[\\w.-]+)(?=/)");
  private static final Pattern PARAMETERS = Pattern.compile("\\?.*|;[^/;=]{1,40}=[^/]*");
  private static final Pattern CREDENTIALS = Pattern.compile("(?<=://)[^/]*@");
  private static final Pattern AUTHORITY = Pattern.compile("^\\w+://[^/]*");
  private static final Pattern PLAIN_HOST = Pattern.compile("[a-z0-9][a-z0-9._-]{0,252}");

  private Urls() {}

  /** The path of a URL or request target, decoded, without host, query, parameters or tokens. */
  public static String path(String url) {
    int end = url.indexOf('?');
    String path = end < 0 ? url : url.substring(0, end);
    if (path.length() > 2048) {
      throw new BadLine("the path is longer than 2048 characters");
    }
    int scheme = path.startsWith("/") ? -1 : path.indexOf("://");
    if (scheme >= 0) {
      int slash = path.indexOf('/', scheme + 3);
      path = slash < 0 ? "/" : path.substring(slash);
    }
    // CloudFront encodes the percent sign again, though not always.
    path = decode(decode(path));
    if (path.indexOf('?') >= 0 || path.indexOf(';') >= 0) {
      path = PARAMETERS.matcher(path).replaceAll("");
    }
    return path.indexOf('=') < 0 && !path.contains("/eyJ")
        ? path
        : TOKEN_FOLDER.matcher(path).replaceAll("");
  }

  /** The path with its query, as they were logged. */
  public static String target(String url) {
    return url.startsWith("/") ? url : AUTHORITY.matcher(url).replaceFirst("");
  }

  /** Whether a configuration can hold the host's name as it is. */
  public static boolean isPlainHost(String host) {
    return PLAIN_HOST.matcher(host).matches();
  }

  /** A video's id as it may be stored: if it is a URL, it loses credentials and tokens. */
  public static @Nullable String withoutTokens(@Nullable String id) {
    if (id == null
        || id.length() > 4096
        || (id.indexOf('=') < 0 && !id.contains("://"))
        || !(id.contains("/") || id.matches("\\S+\\.\\w{2,4}\\?.*"))) {
      return id;
    }
    String[] halves = CREDENTIALS.matcher(id).replaceFirst("").split("\\?", 2);
    // Sites such as YouTube name the video in the query.
    String query =
        halves.length < 2
            ? ""
            : Arrays.stream(halves[1].split("&", -1))
                .filter(pair -> pair.matches("(?i)(v|id|vid|video|video_?id|file|entry_?id)=.*"))
                .collect(joining("&"));
    return TOKEN_FOLDER.matcher(halves[0]).replaceAll("") + (query.isEmpty() ? "" : "?" + query);
  }

  /** Leaves alone a text whose percent signs are not escapes. */
  public static String decode(String text) {
    try {
      return text.indexOf('%') < 0 ? text : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }

  /**
   * The logged host, or else that in the URL, in lower case and without its port. Empty for none.
   */
  public static String host(@Nullable String logged, String url) {
    int scheme = logged != null || url.startsWith("/") ? -1 : url.indexOf("://");
    String host =
        scheme >= 0
            ? url.substring(scheme + 3).split("[/?]", 2)[0]
            : Objects.requireNonNullElse(logged, "");
    int port = host.lastIndexOf(':');
    return host.substring(
            host.lastIndexOf('@') + 1,
            port > Math.max(host.lastIndexOf(']'), host.lastIndexOf('@')) ? port : host.length())
        .replace("/", "")
        .toLowerCase(Locale.ROOT);
  }

  /** What {@link #path} leaves out as tokens. */
  public static String pathTokens(String url) {
    int end = url.indexOf('?');
    String path = end < 0 ? url : url.substring(0, end);
    return path.indexOf('=') < 0 && path.indexOf('%') < 0 && !path.contains("/eyJ")
        ? ""
        : Stream.of(TOKEN_FOLDER, PARAMETERS)
            .flatMap(token -> token.matcher(decode(decode(path))).results())
            .map(MatchResult::group)
            .collect(joining());
  }
}
