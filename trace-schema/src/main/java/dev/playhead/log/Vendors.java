package dev.playhead.log;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The vendors that the user describes, and then those of {@code conf/mappings}. */
final class Vendors {
  private static final List<Vendor> BUNDLED = parse(bundled());

  /** Each file of an ingest asks, and all with the same settings. */
  private static final Map<Map<String, String>, List<Vendor>> KNOWN = new ConcurrentHashMap<>();

  private Vendors() {}

  static List<Vendor> all(ReadOptions options) {
    return KNOWN.computeIfAbsent(
        options.vendors(),
        settings -> {
          List<Vendor> fromUser = parse(settings);
          return Stream.concat(
                  fromUser.stream(),
                  BUNDLED.stream()
                      .filter(
                          vendor ->
                              fromUser.stream()
                                  .noneMatch(other -> other.name().equals(vendor.name()))))
              .toList();
        });
  }

  /** The one that the user named, or else the first whose signature is among the names. */
  static Optional<Vendor> ofColumns(List<String> names, ReadOptions options) {
    Set<String> normal = names.stream().map(Mapping::normal).collect(Collectors.toSet());
    List<Vendor> signed = all(options).stream().filter(vendor -> vendor.line() == null).toList();
    return signed.stream()
        .filter(vendor -> vendor.name().equals(options.format()))
        .findFirst()
        .or(
            () ->
                signed.stream()
                    .filter(vendor -> normal.containsAll(vendor.signature()))
                    .findFirst());
  }

  /** The keys start with a vendor's name. */
  private static List<Vendor> parse(Map<String, String> settings) {
    Map<String, Map<String, String>> byName = new TreeMap<>();
    settings.forEach(
        (key, value) -> {
          String[] halves = key.split("\\.", 2);
          byName
              .computeIfAbsent(halves[0], unused -> new TreeMap<>())
              .put(halves[halves.length - 1], value);
        });
    return byName.entrySet().stream()
        .map(vendor -> Vendor.of(vendor.getKey(), vendor.getValue()))
        // One with a sign of its own goes before those whose lines it shares.
        .sorted(Comparator.comparing(vendor -> vendor.detect() == null))
        .toList();
  }

  private static Map<String, String> bundled() {
    Config config =
        ConfigFactory.parseResources(Vendors.class, "/playhead/conf/mappings/vendors.conf")
            .getConfig("ingest.vendors");
    Map<String, String> settings = new TreeMap<>();
    config
        .entrySet()
        .forEach(
            entry ->
                settings.put(
                    String.join(".", ConfigUtil.splitPath(entry.getKey())),
                    entry.getValue().unwrapped() instanceof List
                        ? String.join(",", config.getStringList(entry.getKey()))
                        : config.getString(entry.getKey())));
    return settings;
  }
}
