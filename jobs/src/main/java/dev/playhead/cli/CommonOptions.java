package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.context.Cluster;
import dev.playhead.context.Settings;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command. */
final class CommonOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master (default: local[*]).")
  @Nullable String master;

  @Option(names = "--conf", paramLabel = "KEY=VALUE", description = "A Spark setting.")
  Map<String, String> conf = new LinkedHashMap<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings that replace those of conf/defaults.conf.")
  List<String> configs = new ArrayList<>();

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One such setting.")
  Map<String, String> set = new LinkedHashMap<>();

  @Option(
      names = "--jars",
      paramLabel = "JAR",
      split = ",",
      description = "Jars with policies of your own.")
  List<File> jars = new ArrayList<>();

  @Option(
      names = "--json",
      description = "Print the result as one JSON object. docs/automation.md has the keys.")
  boolean json;

  @Option(names = "--debug", description = "Show the stack trace of an error.")
  boolean debug;

  @Option(
      names = "--verbose",
      description = "Print the details on a terminal too, as a pipe or a file gets them.")
  boolean verbose;

  Printer.Style style() {
    return json
        ? Printer.Style.JSON
        : Printer.isTerminal() && !verbose ? Printer.Style.BRIEF : Printer.Style.FULL;
  }

  Settings settings() {
    Settings settings = Settings.defaults();
    for (String config : configs) {
      settings = settings.with(Settings.read(config, ""));
    }
    for (Map.Entry<String, String> entry : set.entrySet()) {
      settings = settings.with(entry.getKey(), entry.getValue());
    }
    return settings;
  }

  Cluster cluster(Settings settings) {
    Map<String, String> defaults = new HashMap<>();
    settings.map("spark").forEach((key, value) -> defaults.put("spark." + key, value));
    Map<String, String> given = new HashMap<>(conf);
    if (master != null) {
      given.put("spark.master", master);
    }
    if (!jars.isEmpty()) {
      given.merge(
          "spark.jars",
          jars.stream().map(jar -> jar.toURI().toString()).collect(joining(",")),
          (a, b) -> a + "," + b);
    }
    return new Cluster(defaults, given);
  }

  ClassLoader classLoader(ClassLoader parent) throws MalformedURLException {
    List<URL> urls = new ArrayList<>();
    for (File jar : jars) {
      if (!jar.isFile()) {
        throw new InputException("--jars: " + jar + " is not a file.");
      }
      urls.add(jar.toURI().toURL());
    }
    return urls.isEmpty() ? parent : new URLClassLoader(urls.toArray(URL[]::new), parent);
  }
}
