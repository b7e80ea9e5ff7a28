package dev.playhead.advise.stock;

import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import dev.playhead.objects.Urls;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What the operator says about the place where the settings are to run. All of it goes into
 * configurations, none of which may read it as more than a name.
 *
 * @param origin its URL without a slash at the end, or empty if it was not named
 * @param hosts the hosts that serve the media files, or none for those of the log
 * @param keepsTokens the key is the whole URL, whatever the log proves
 * @param proxyHeaders where nginx sets the headers for the origin
 * @param folder where the cache lies, or empty for the server's usual place
 */
public record Deployment(
    Access access,
    String origin,
    List<String> hosts,
    boolean keepsTokens,
    Block proxyHeaders,
    String folder) {
  private static final Pattern ORIGIN =
      Pattern.compile("https?://(\\w[\\w.-]*|\\[[0-9A-Fa-f:]+])(:\\d{1,5})?(/[\\w.~+-]+)*/?");

  /** A level of nginx's configuration. */
  public enum Block {
    HTTP,
    SERVER,
    LOCATION
  }

  public static Deployment of(Settings settings) {
    return new Deployment(
        settings.get("advise.access", text -> choose(text, Access.values())),
        settings.get("advise.origin", Deployment::checkOrigin),
        settings.has("advise.hosts")
            ? settings.list("advise.hosts", Deployment::checkHost)
            : List.of(),
        settings.flag("advise.keep-tokens"),
        settings.get("advise.proxy-headers", text -> choose(text, Block.values())),
        settings.get("advise.cache-path", Deployment::checkPath));
  }

  /** A choice as it is typed. */
  public static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }

  private static <T extends Enum<T>> T choose(String text, T[] choices) {
    List<String> words = Arrays.stream(choices).map(Deployment::word).toList();
    if (!words.contains(text)) {
      throw new InputException("'" + text + "' is not one of " + String.join(", ", words) + ".");
    }
    return choices[words.indexOf(text)];
  }

  private static String checkOrigin(String url) {
    if (!url.isEmpty() && !ORIGIN.matcher(url).matches()) {
      throw new InputException(
          "'"
              + url
              + "' is not a plain URL such as http://10.0.0.5:8080 or https://origin.example."
              + " Give it as your proxy_pass has it, without a password, a query or variables.");
    }
    return url.replaceFirst("/$", "");
  }

  private static String checkHost(String text) {
    String host = text.toLowerCase(Locale.ROOT);
    if (!Urls.isPlainHost(host)) {
      throw new InputException(
          "'" + text + "' is not a host's name, such as video.example. Give no port.");
    }
    return host;
  }

  private static String checkPath(String path) {
    if (!path.matches("(/[\\w.+-]+)*/?")) {
      throw new InputException(
          "'" + path + "' is not an absolute path of letters, digits and . _ + -");
    }
    return path;
  }
}
