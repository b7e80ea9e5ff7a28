package dev.playhead.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Stems;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits URLs, decodes their parts, and knows tokens by their names. */
public final class Urls {
  /** Stands for a question mark within a decoded path, where one would start the query. */
  public static final char QUESTION_MARK = '\ue03f';

  private static final String ADDRESS =
      "(?:\\d{1,3}\\.){3}\\d{1,3}|(?=[\\da-f:]*(?:::|(?::[\\da-f]+){7}))[\\da-f]{0,4}(?::[\\da-f]{0,4}){2,7}";
  private static final Pattern TOKEN_FOLDER =
      Pattern.compile(
          "/(?:[^/]{0,200}?(?i:token|hmac|sig|signature|expires?|exp|auth|hdnts|hdntl|policy|sessionid|key)=[^/]*|eyJ[\\w-]+\\.[\\w.-]+|"
              + ADDRESS
              + ")(?=/)");
  private static final Pattern ADDRESS_IN_NAME =
      Pattern.compile(
          "(?<![\\d.])(?:\\d{1,3}\\.){3}\\d{1,3}(?!\\.?\\d)|(?<![\\w:])(?:"
              + ADDRESS
              + ")(?![\\w:])");
  private static final Pattern PATH_PARAMETER = Pattern.compile(";[\\w.-]{1,40}=[^/]*");

  /** Some logs encode a whole URL, with the start of its query. */
  private static final Pattern ENCODED_QUERY =
      Pattern.compile("(?<=\\.\\w{2,4})%(?:25)?3[fF](?=[\\w-]{1,40}(?:=|%(?:25)?3[dD]))[^/]*$");

  private static final Pattern TOKEN_NAME =
      Pattern.compile(
          "CMCD|(?i:.*token.*|sig|signature|hmac|exp|expires?|auth|auth_?key|hdnts|hdntl|hdnea|policy|key-pair-id|api_?key|.*session_?id|session|sid|jwt|md5|x-amz-.*|x-goog-.*|wmsauthsign|device_?id)");
  private static final Pattern UNIQUE_WORD =
      Pattern.compile("(?=[a-z]*[A-Z\\d])[A-Za-z\\d]{7,}|[a-z]{12,}");
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern CREDENTIALS = Pattern.compile("(?<=://)[^/]*@");
  private static final Pattern AUTHORITY = Pattern.compile("^\\w+://[^/?]*");
  private static final Pattern PLAIN_HOST = Pattern.compile("[a-z0-9][a-z0-9._-]{0,252}");
  private static final Pattern PLAIN_WORD = Pattern.compile("[A-Za-z0-9][\\w-]{0,39}");

  /** No parameter has a longer name with digits in it, or a name this long and no value. */
  private static final int TOKEN_LENGTH = 16;

  private static final int LONGEST_PATH = 2048;

  private Urls() {}

  /**
   * The path of a URL or request target, decoded, without host, query, parameters, tokens or
   * addresses.
   */
  public static String path(String url) {
    String target = target(url);
    StringBuilder path = new StringBuilder(target.substring(0, queryMark(target)));
    requireShortPath(path.length());
    List<Stems.Place> tokens = namedTokens(path.toString());
    for (int i = tokens.size() - 1; i >= 0; i--) {
      Stems.Place token = tokens.get(i);
      path.delete(
          token.from()
              - (path.charAt(token.from() - 1) == '/' && token.to() < path.length() ? 1 : 0),
          token.to());
    }
    // CloudFront encodes the percent sign again, though not always.
    return withoutAddresses(
        decode(decode(path.isEmpty() ? "/" : path.toString())).replace('?', QUESTION_MARK));
  }

  /** Throws a {@link BadLine} for a length that no path has. */
  public static void requireShortPath(int length) {
    if (length > LONGEST_PATH) {
      throw new BadLine("the path is longer than " + LONGEST_PATH + " characters");
    }
  }

  /** The text with a digest for each address in it. */
  public static String withoutAddresses(String text) {
    return mayHoldAddress(text)
        ? ADDRESS_IN_NAME.matcher(text).replaceAll(address -> digest(address.group()))
        : text;
  }

  /** Tells a few values apart, and is too short to give one away. */
  public static String digest(String secret) {
    return "x" + HexFormat.of().toHexDigits(Digests.of(secret), 5);
  }

  /**
   * Where a path as it was logged says itself that it has tokens, or has an address for a folder.
   */
  static List<Stems.Place> namedTokens(String path) {
    if (path.indexOf('=') < 0
        && path.indexOf('%') < 0
        && !path.contains("/eyJ")
        && !mayHoldAddress(path)) {
      return List.of();
    }
    List<Stems.Place> tokens = new ArrayList<>();
    for (int from = path.indexOf('/') + 1, to; from > 0 && from < path.length(); from = to + 1) {
      to = path.indexOf('/', from);
      to = to < 0 ? path.length() : to;
      Matcher parameter = PATH_PARAMETER.matcher(path).region(from, to);
      Matcher query = ENCODED_QUERY.matcher(path).region(from, to);
      if (parameter.find()) {
        tokens.add(new Stems.Place(parameter.start(), to));
      } else if (to == path.length()
          ? query.find()
          : TOKEN_FOLDER
              .matcher("/" + decode(decode(path.substring(from, to))).replace('/', '_') + "/")
              .lookingAt()) {
        tokens.add(new Stems.Place(to == path.length() ? query.start() : from, to));
      }
    }
    return tokens;
  }

  /**
   * Whether some tokens are enough to tell a session, at whatever address. A time of expiry is not,
   * nor is a short number.
   */
  public static boolean isUnique(String tokens) {
    return UNIQUE_WORD
        .matcher(tokens)
        .results()
        .anyMatch(word -> !KeyCandidates.isTime(word.group()));
  }

  /** What {@link #path} leaves out as tokens. */
  public static String pathTokens(String target) {
    return namedTokens(target.substring(0, queryMark(target))).stream()
        .map(token -> target.substring(token.from(), token.to()))
        .collect(joining());
  }

  private static boolean mayHoldAddress(String text) {
    int dot = text.indexOf('.');
    return text.indexOf(':') >= 0 || (dot >= 0 && text.indexOf('.', dot + 1) >= 0);
  }

  /** Where the path ends. */
  public static int queryMark(String target) {
    int mark = target.indexOf('?');
    return mark < 0 ? target.length() : mark;
  }

  /**
   * Where the name of the parameter between those places ends. A bare token has no name, even if it
   * is padded with equals signs.
   */
  public static int nameEnd(String text, int from, int to) {
    int equals = text.indexOf('=', from);
    if (equals < 0 || equals >= to) {
      return from;
    }
    boolean padded =
        equals + 1 == to ? equals - from >= TOKEN_LENGTH : text.charAt(equals + 1) == '=';
    return padded
            || (equals - from > TOKEN_LENGTH
                && text.substring(from, equals).chars().anyMatch(Character::isDigit))
        ? from
        : equals;
  }

  /** The values by their names, as they were logged. */
  static Map<String, String> parameters(String target) {
    Map<String, String> parameters = new HashMap<>();
    int mark = queryMark(target);
    for (String pair :
        mark == target.length() ? new String[0] : target.substring(mark + 1).split("&", -1)) {
      int name = nameEnd(pair, 0, pair.length());
      if (!pair.isEmpty()) {
        parameters.put(pair.substring(0, name), pair.substring(name == 0 ? 0 : name + 1));
      }
    }
    return parameters;
  }

  /** Whether a parameter of that name is usually a token. */
  public static boolean isTokenName(String name) {
    return name.equals("token") || TOKEN_NAME.matcher(name).matches();
  }

  /** Whether a configuration can hold the name of a parameter or a folder as it is. */
  static boolean isPlainWord(String name) {
    return PLAIN_WORD.matcher(name).matches();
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

  /** Escapes that are no UTF-8 stay as they are. */
  public static String decode(String text) {
    return text.indexOf('%') < 0
        ? text
        : ESCAPES
            .matcher(text)
            .replaceAll(
                escapes -> {
                  byte[] bytes = HexFormat.of().parseHex(escapes.group().replace("%", ""));
                  return Matcher.quoteReplacement(text(bytes, 0, bytes.length));
                });
  }

  /** The bytes as UTF-8, with an escape for each that is none. */
  public static String text(byte[] bytes, int from, int to) {
    String plain = new String(bytes, from, to - from, UTF_8);
    if (plain.indexOf('\uFFFD') < 0) {
      return plain;
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer text = CharBuffer.allocate(3 * (to - from));
    while (decoder.decode(in, text, true).isError()) {
      text.put("%" + HexFormat.of().withUpperCase().toHexDigits(in.get()));
    }
    return text.flip().toString();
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
}
