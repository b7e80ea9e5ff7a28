package dev.playhead.advise.stock;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Lines for Traffic Server's files, and plugins for the rule that maps the media files. */
public final class TrafficServerDialect implements Dialect {
  @Override
  public List<Map<String, String>> variants(boolean ranges) {
    String cached = Boolean.toString(ranges);
    return Stream.concat(
            Stream.of(Map.of("cache-ranges", cached)),
            Stream.of("2", "3")
                .map(uses -> Map.of("cache-ranges", cached, "min-uses", uses, "buckets", "100000")))
        .toList();
  }

  @Override
  public List<Limit> limits(long objects) {
    return List.of(LIFETIME, new Limit("average-object", List.of("8000", "1000")));
  }

  /** It wants 128 MiB besides its own books. */
  @Override
  public long leastBytes() {
    return 144L << 20;
  }

  @Override
  public List<String> caveats(Prescription advice, boolean ranges) {
    List<String> caveats = new ArrayList<>(advice.scopeCaveats(false));
    if (ranges) {
      caveats.add(
          "This server stores each range as it is asked for. The prediction holds for ranges that"
              + " are segments, and not for those that overlap.");
    }
    if (advice.isOn("prefetch")) {
      caveats.addAll(advice.patterns().caveats());
    }
    return caveats;
  }

  @Override
  public List<Snippet> write(Prescription advice) {
    Snippet storage =
        new Snippet(advice, "storage.config", "in place of the present storage")
            .line(
                advice.folderOr("/var/cache/trafficserver")
                    + " "
                    + Prescription.size(advice.bytes()).toUpperCase(Locale.ROOT));
    Snippet records = new Snippet(advice, "records.config", "added, up to Traffic Server 9");
    Snippet yaml =
        new Snippet(
                advice,
                "records.yaml",
                "added instead, from Traffic Server 10, which stops at a records.config")
            .lines(
                """
                ---
                records:
                  cache:
                """);
    addRecord(advice, "average-object", "min_average_object_size", records, yaml);
    if (advice.isChanged("max-object")) {
      addRecord(advice, "max-object", "max_doc_size", records, yaml);
    }
    return List.of(storage, records, yaml, plugins(advice), TrafficServerScript.of(advice));
  }

  private static void addRecord(
      Prescription advice, String setting, String name, Snippet records, Snippet yaml) {
    long value = advice.whole(setting);
    records.gain(setting, name).line("CONFIG proxy.config.cache." + name + " INT " + value);
    yaml.gain(setting, name).line("    " + name + ": " + value);
  }

  /** The script comes first, since cache_range_requests takes the Range header away. */
  private static Snippet plugins(Prescription advice) {
    Snippet plugins =
        new Snippet(
                advice,
                "remap.args",
                "at the end of the rule in remap.config that maps the media files")
            .comment("Needs these plugins in the folder of modules. They come with Traffic Server.")
            .line("@plugin=tslua.so @pparam=" + TrafficServerScript.FILE)
            .ifChanged("cache-ranges", "cache_range_requests", "@plugin=cache_range_requests.so")
            .ifChanged(
                "min-uses",
                "cache_promote",
                "@plugin=cache_promote.so @pparam=--policy=lru @pparam=--hits="
                    + advice.whole("min-uses")
                    + " @pparam=--buckets="
                    + advice.whole("buckets"));
    return advice.isOn("prefetch") && advice.patterns().refusal().isEmpty()
        ? plugins.nest(prefetchPlugin(advice), 0)
        : plugins;
  }

  /** For settings that prefetch, on URLs that allow it. */
  public static Snippet prefetchPlugin(Prescription advice) {
    return new Snippet(
            advice,
            "remap.args",
            "to prefetch, after Traffic Server's other plugins in that rule of remap.config")
        .comment(
            "Fetches ahead with the viewer's own headers and token. It must come after the script.")
        .line(advice.patterns().arguments(advice.whole("prefetch")));
  }
}
