package dev.playhead.advise.stock;

import dev.playhead.policy.registry.PolicySpec;
import java.util.List;
import java.util.Map;

/**
 * What is to be configured.
 *
 * @param bytes the size of one cache, in whole MiB
 * @param gains for each setting that is not at its default, what that gains
 * @param folder where the cache lies, or empty for the server's usual place
 */
public record Prescription(
    PolicySpec settings, long bytes, Map<String, String> gains, UrlKey key, String folder) {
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
    return folder.isEmpty() ? usual : folder;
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
