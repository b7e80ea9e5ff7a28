package dev.playhead.log;

import dev.playhead.api.InputException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A server's or a CDN's log, as a mapping file describes it.
 *
 * @param signature the columns by which a table is known as this log
 * @param line for a log without named columns, a pattern whose named groups serve as such
 * @param other the lines of such a log that are not requests
 * @param detect what one of the first lines must start with, where another log has the same line
 * @param zone that of times without one; empty if they are local
 * @param logsStart whether its time is a request's start, and not its end
 * @param optional the fields whose defaults hold only in a file that has values for them too
 */
record Vendor(
    String name,
    List<String> signature,
    @Nullable String line,
    @Nullable String other,
    @Nullable String detect,
    String zone,
    boolean logsStart,
    List<String> optional,
    Map<String, String> mapping) {
  private static final List<String> KEYS =
      List.of("signature", "line", "other", "detect", "zone", "logged", "optional");
  private static final Pattern GROUP = Pattern.compile("\\(\\?<([a-zA-Z][a-zA-Z\\d]*)>");

  /** The settings are those below {@code ingest.vendors.NAME}. */
  static Vendor of(String name, Map<String, String> settings) {
    String where = "ingest.vendors." + name;
    Map<String, String> mapping = new TreeMap<>();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith("map.")) {
            mapping.put(key.substring("map.".length()), value);
          } else if (!KEYS.contains(key)) {
            throw new InputException(
                where
                    + "."
                    + key
                    + " is not a setting. A vendor has "
                    + String.join(", ", KEYS)
                    + " and map.");
          }
        });
    String signature = settings.get("signature");
    if ((signature == null) != settings.containsKey("line")) {
      throw new InputException(where + " needs either a signature or a line.");
    }
    String logged = settings.getOrDefault("logged", "end");
    if (!logged.matches("start|end")) {
      throw new InputException(where + ".logged is '" + logged + "', and must be start or end.");
    }
    try {
      Vendor vendor =
          new Vendor(
              name,
              signature == null
                  ? List.of()
                  : Mapping.choices(signature).stream().map(Mapping::normal).toList(),
              pattern(settings.get("line")),
              pattern(settings.get("other")),
              pattern(settings.get("detect")),
              settings.containsKey("zone") ? ZoneId.of(settings.get("zone")).getId() : "",
              logged.equals("start"),
              Mapping.choices(settings.getOrDefault("optional", "")),
              mapping);
      vendor.groups().stream()
          .filter(group -> LogField.labelled(group).isPresent())
          .forEach(group -> mapping.putIfAbsent(group, group));
      var unused = new Mapping(mapping);
      return vendor;
    } catch (PatternSyntaxException | DateTimeException | InputException e) {
      throw new InputException(
          where + ": " + String.valueOf(e.getMessage()).lines().findFirst().orElse(""), e);
    }
  }

  /** Patterns are long, so they may be spread over lines. */
  private static @Nullable String pattern(@Nullable String text) {
    return text == null
        ? null
        : Pattern.compile(text.strip().replaceAll("\\s*\\n\\s*", "")).pattern();
  }

  List<String> groups() {
    return line == null
        ? List.of()
        : GROUP.matcher(line).results().map(group -> group.group(1)).toList();
  }

  /** The places of those of its signature's columns that are among the names. */
  List<Integer> signatureAmong(List<String> names) {
    return signature.stream().flatMap(column -> Mapping.places(column, names).stream()).toList();
  }

  /** Its mapping, with what the user's says of these columns in its place. */
  Map<String, String> mappingWith(Map<String, String> userMapping, List<String> names) {
    Map<String, String> merged = new TreeMap<>(mapping);
    Map<String, String> applying = new TreeMap<>(userMapping);
    applying
        .entrySet()
        .removeIf(
            entry ->
                mapping.containsKey(entry.getKey())
                    && LogField.labelled(entry.getKey()).isPresent()
                    && !entry.getValue().equals(Mapping.NONE)
                    && Mapping.places(entry.getValue(), names).isEmpty());
    applying.keySet().forEach(key -> merged.remove("unit." + key));
    merged
        .keySet()
        .removeIf(
            key ->
                applying.keySet().stream()
                    .map(Mapping::normal)
                    .anyMatch(Mapping.normal(key)::equals));
    merged.putAll(applying);
    return merged;
  }
}
