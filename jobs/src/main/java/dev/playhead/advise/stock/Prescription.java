package dev.playhead.advise.stock;

import dev.playhead.objects.KeyRule;
import dev.playhead.policy.registry.PolicySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What is to be configured.
 *
 * @param bytes the size of one cache, in whole MiB
 * @param gains for each setting that is not at its default, and for {@link #KEY}, what that gains
 * @param patterns for a server that prefetches
 */
public record Prescription(
    PolicySpec settings,
    long bytes,
    Map<String, String> gains,
    KeyRule key,
    MediaScope scope,
    Deployment deployment,
    PrefetchPatterns patterns) {
  /** Stands for the cache key among the names of settings. */
  public static final String KEY = "key";

  /** The log cannot show this, so it is said wherever a token leaves the key. */
  public static final String WATERMARKS =
      "Equal sizes do not prove equal bytes. If each viewer gets a watermark or an encryption key"
          + " of their own, the key must keep its tokens: give --keep-tokens.";

  boolean isChecked() {
    return deployment.access() == Access.CHECKED;
  }

  /**
   * For a server that tells media by their endings. With {@code sharedBySites} its settings reach
   * every site that they do not rule out.
   */
  List<String> scopeCaveats(boolean sharedBySites) {
    List<String> caveats = new ArrayList<>();
    if (scope.leavesMediaOut()) {
      caveats.add(
          "Some media have no file ending that tells them from pages. The settings leave those"
              + " alone, so the prediction does not hold for them.");
    }
    if (sharedBySites && scope.hosts().isEmpty()) {
      caveats.add(
          "The log does not name its hosts, so the settings hold for the media files of every site"
              + " on the server"
              + (isChecked() ? "" : ", and make them all public")
              + ". Name yours with --hosts.");
    }
    return caveats;
  }

  boolean isChanged(String setting) {
    return number(setting) != settings.parameter(setting).fallback();
  }

  double number(String setting) {
    return settings.number(settings.parameter(setting));
  }

  /** Rounded up, in the setting's own unit: seconds, bytes or a count. */
  long whole(String setting) {
    return (long) Math.ceil(number(setting));
  }

  boolean isOn(String setting) {
    return number(setting) != 0;
  }

  String folderOr(String usual) {
    return deployment.folder().isEmpty() ? usual : deployment.folder();
  }

  /** As nginx and Varnish write sizes: {@code 512k}, {@code 40g}. */
  static String size(long bytes) {
    int power = Math.min(3, Long.numberOfTrailingZeros(Math.max(1, bytes)) / 10);
    return (bytes >> (10 * power)) + List.of("", "k", "m", "g").get(power);
  }

  /** As both write times, in whole seconds or a larger unit. */
  String time(String setting) {
    return settings.parameter(setting).format((double) whole(setting));
  }
}
