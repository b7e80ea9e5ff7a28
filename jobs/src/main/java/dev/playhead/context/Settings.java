package dev.playhead.context;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.log.LogFile;
import dev.playhead.table.HadoopFile;
import dev.playhead.table.LocalFiles;
import dev.playhead.trace.Units;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** Typed access to the defaults with the user's changes. Each error names its key. */
@Internal
public final class Settings {
  private static final Config DEFAULTS =
      ConfigFactory.parseResources(Settings.class, "/playhead/conf/defaults.conf");
  private static final List<String> FREE_FORM =
      List.of("spark.", "ingest.map.", "ingest.vendors.", "tune.grid.");

  private final Config config;

  public Settings(Config config) {
    this.config = config;
  }

  public static Settings defaults() {
    return new Settings(DEFAULTS);
  }

  /** Reads a file, or else the bundled one of that name in a folder of {@code conf}. */
  public static Config read(String name, String folder) {
    File file = new File(name);
    if (!file.isFile()) {
      return bundled(name, folder);
    }
    try {
      ConfigParseOptions options =
          ConfigParseOptions.defaults().setSyntax(ConfigSyntax.CONF).setOriginDescription(name);
      return ConfigFactory.parseString(decode(file), options.setIncluder(new Includer(file)))
          .resolve();
    } catch (ConfigException | IOException e) {
      throw new InputException("Cannot read " + name + ": " + e.getMessage(), e);
    }
  }

  public static Config bundled(String name, String folder) {
    String resource =
        "/playhead/conf/"
            + folder
            + "/"
            + name.replaceFirst("^conf/" + folder + "/|\\.conf$", "").replaceFirst("\\.conf$", "")
            + ".conf";
    if (Settings.class.getResource(resource) == null) {
      throw new InputException(
          name
              + " is not a file"
              + (folder.isEmpty() ? "." : ", nor the name of one in conf/" + folder + "."));
    }
    return ConfigFactory.parseResources(Settings.class, resource);
  }

  private static String decode(File file) throws IOException {
    try (Stream<String> lines =
        new LogFile(
                new HadoopFile(LocalFiles.INSTANCE, new Path(file.getAbsoluteFile().toURI())), null)
            .allLines()) {
      return lines.collect(joining("\n"));
    }
  }

  /** Resolves {@code include} beside the including file. */
  private record Includer(File including) implements ConfigIncluder {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      return read(including.getAbsoluteFile().toPath().resolveSibling(name).toString(), "").root();
    }
  }

  public Settings with(String key, Object value) {
    try {
      return with(
          ConfigFactory.empty()
              .withValue(key, ConfigValueFactory.fromAnyRef(value, "--set or a flag")));
    } catch (ConfigException e) {
      throw new InputException("'" + key + "' is not a setting. conf/defaults.conf lists them.", e);
    }
  }

  public Settings with(Config changes) {
    refuseUnknown(
        changes,
        key -> DEFAULTS.hasPath(key) || FREE_FORM.stream().anyMatch(key::startsWith),
        "conf/defaults.conf");
    return new Settings(changes.withFallback(config));
  }

  /** A misspelt key would otherwise leave its default in force, unnoticed. */
  public static void refuseUnknown(Config config, Predicate<String> known, String list) {
    for (Map.Entry<String, ConfigValue> entry : config.entrySet()) {
      if (!known.test(entry.getKey())) {
        throw new InputException(
            entry.getValue().origin().description()
                + ": '"
                + entry.getKey()
                + "' is not a setting. "
                + list
                + " lists them.");
      }
    }
  }

  public boolean has(String key) {
    return config.hasPath(key) && !"".equals(config.getAnyRef(key));
  }

  public boolean isDefault(String key) {
    return config.getValue(key).equals(DEFAULTS.getValue(key));
  }

  /** Whether the user has set it, even if to its default. */
  public boolean isGiven(String key) {
    return !DEFAULTS.hasPath(key)
        || !config.getValue(key).origin().equals(DEFAULTS.getValue(key).origin());
  }

  /** A list whose items may hold commas, or one such text. Empty items are left out. */
  public List<String> texts(String key) {
    List<?> items = config.getAnyRef(key) instanceof List<?> list ? list : List.of(text(key));
    return items.stream().map(String::valueOf).filter(item -> !item.isEmpty()).toList();
  }

  public String text(String key) {
    return get(key, Function.identity());
  }

  /** A list, or a text with commas. */
  public List<String> list(String key) {
    List<String> items =
        config.hasPath(key) && config.getAnyRef(key) instanceof List<?> list
            ? list.stream()
                .map(
                    item ->
                        item instanceof Double number ? Units.plain(number) : String.valueOf(item))
                .toList()
            : Arrays.stream(text(key).split(",", -1)).map(String::strip).toList();
    if (items.isEmpty()) {
      throw invalid(key, "the list is empty.");
    }
    return items;
  }

  public <T> List<T> list(String key, Function<String, T> parser) {
    List<String> items = list(key);
    try {
      return items.stream().map(parser).toList();
    } catch (InputException e) {
      throw invalid(key, String.valueOf(e.getMessage()));
    }
  }

  /** The entries below the key, each list joined by commas. */
  public Map<String, String> map(String key) {
    Map<String, String> entries = new TreeMap<>();
    config
        .getConfig(key)
        .entrySet()
        .forEach(
            entry -> {
              String path = key + "." + entry.getKey();
              entries.put(
                  String.join(".", ConfigUtil.splitPath(entry.getKey())),
                  entry.getValue().unwrapped() instanceof List
                      ? String.join(",", list(path))
                      : text(path));
            });
    return entries;
  }

  public boolean flag(String key) {
    return get(
        key,
        text ->
            switch (text) {
              case "true", "yes", "on" -> true;
              case "false", "no", "off" -> false;
              default -> throw new InputException("'" + text + "' is neither true nor false.");
            });
  }

  public double number(String key, double min, double max) {
    return within(key, get(key, Settings::parseNumber), min, max);
  }

  public int integer(String key, int min, int max) {
    double value = number(key, min, max);
    if (value != Math.rint(value)) {
      throw invalid(key, Units.plain(value) + " is not a whole number.");
    }
    return (int) value;
  }

  public long seed() {
    return get(
        "seed",
        text -> {
          if (!text.matches("-?\\d{1,18}")) {
            throw new InputException("'" + text + "' is not a whole number.");
          }
          return Long.parseLong(text);
        });
  }

  /** A duration above zero. */
  public double seconds(String key) {
    return within(key, get(key, Units::seconds), 0.001, 1e9);
  }

  public double share(String key) {
    return get(key, Units::share);
  }

  /** Bytes, or bytes per second, above zero. */
  public double bytes(String key) {
    return within(key, get(key, Units::bytes), 1, 1e18);
  }

  /** Parses the value, and adds the key and its origin to any complaint. */
  public <T> T get(String key, Function<String, T> parser) {
    String text;
    try {
      text = config.getString(key);
    } catch (ConfigException e) {
      throw new InputException(
          config.hasPath(key)
              ? String.valueOf(e.getMessage())
              : config.origin().description() + ": the setting " + key + " is missing.",
          e);
    }
    try {
      return parser.apply(text);
    } catch (InputException e) {
      throw invalid(key, String.valueOf(e.getMessage()));
    }
  }

  public static double parseNumber(String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new InputException("'" + text + "' is not a number.", e);
    }
  }

  private double within(String key, double value, double min, double max) {
    if (value < min || value > max) {
      throw invalid(
          key,
          Units.plain(value)
              + " is not from "
              + Units.plain(min)
              + " to "
              + Units.plain(max)
              + ".");
    }
    return value;
  }

  private InputException invalid(String key, String complaint) {
    ConfigOrigin origin = config.getValue(key).origin();
    return new InputException(
        (origin.lineNumber() > 0 ? origin.description() + ": " : "") + key + ": " + complaint);
  }

  /** The settings under those top-level names that differ from the defaults, each as a text. */
  public Map<String, String> changes(List<String> sections) {
    Map<String, String> changes = new TreeMap<>();
    for (String section : sections) {
      for (Map.Entry<String, ConfigValue> entry : config.withOnlyPath(section).entrySet()) {
        String key = entry.getKey();
        if (!DEFAULTS.hasPath(key) || !isDefault(key)) {
          changes.put(
              key,
              entry.getValue().unwrapped() instanceof List
                  ? String.join(",", list(key))
                  : text(key));
        }
      }
    }
    return changes;
  }

  /**
   * The settings under those top-level names that pass the test, as a file that gives the same
   * again.
   */
  public String asFile(List<String> sections, Predicate<String> wanted) {
    Config chosen = ConfigFactory.empty();
    for (String section : sections) {
      for (Map.Entry<String, ConfigValue> entry : config.withOnlyPath(section).entrySet()) {
        chosen =
            wanted.test(entry.getKey())
                ? chosen.withValue(entry.getKey(), entry.getValue())
                : chosen;
      }
    }
    return chosen.root().render(ConfigRenderOptions.concise());
  }

  /** With the defaults under those top-level names, but for the changes. */
  public Settings withOnly(List<String> sections, Map<String, String> changes) {
    Config reset = config;
    for (String section : sections) {
      reset = reset.withValue(section, DEFAULTS.getValue(section));
    }
    Settings settings = new Settings(reset);
    for (Map.Entry<String, String> change : changes.entrySet()) {
      settings = settings.with(change.getKey(), change.getValue());
    }
    return settings;
  }
}
