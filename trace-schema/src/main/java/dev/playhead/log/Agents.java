package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.objects.Urls;
import dev.playhead.trace.UserPattern;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/** What the user agents of one file say. A file has few, so each is looked at once. */
final class Agents {
  /** Crawlers, link previews and health checks. Cubot makes phones. */
  private static final Pattern ROBOTS =
      Pattern.compile(
          "(?i)(?<!cu)bot(?![a-z])|crawl|spider|slurp|facebookexternalhit|meta-external|ia_archiver|health.?(check|probe)|googlehc|kube-probe|pingdom|uptime|statuscake|site24x7|nagios|check_http|zabbix|blackbox.exporter|datadog|newrelicpinger");

  private static final int MOST_KEPT = 10_000;

  private final Predicate<String> robots;
  private final Map<String, Agent> known = new HashMap<>();

  /** {@code suffix} tells it from other agents behind one address. */
  record Agent(String name, String suffix, boolean robot) {}

  /** {@code robots} is a pattern, {@code none}, or empty for the usual ones. */
  Agents(String robots) {
    this.robots =
        robots.isEmpty()
            ? ROBOTS.asPredicate()
            : robots.equals(Mapping.NONE)
                ? agent -> false
                : new UserPattern("--robots", robots)::isIn;
  }

  Agent of(String logged) {
    if (known.size() == MOST_KEPT) {
      known.clear();
    }
    return logged.length() > 1000 ? read(logged) : known.computeIfAbsent(logged, this::read);
  }

  private Agent read(String logged) {
    CRC32C crc = new CRC32C();
    crc.update(logged.getBytes(UTF_8));
    String name = Urls.decode(logged);
    return new Agent(name, " " + crc.getValue(), robots.test(name));
  }
}
