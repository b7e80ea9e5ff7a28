package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.media.UrlPattern;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Every log format, in the order in which detection tries them. */
public final class Formats {
  private static final List<LogFormat> ALL =
      List.of(
          new ParquetFormat(),
          new OracleGeneralFormat(),
          new ActionsFormat(),
          new CloudFrontFormat(),
          new W3cFormat(),
          new XapiFormat(),
          new EdxFormat(),
          new CombinedFormat(),
          new JsonLinesFormat(),
          new CsvFormat());

  private Formats() {}

  public static List<String> names() {
    return ALL.stream().map(LogFormat::name).sorted().toList();
  }

  public static LogFormat named(String name) {
    return ALL.stream()
        .filter(format -> format.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "Unknown format '"
                        + name
                        + "'. Choose from: "
                        + String.join(", ", names())
                        + "."));
  }

  /** The format that the user named, or else the first that recognizes the file. */
  public static Optional<LogFormat> detect(LogFile file, ReadOptions options) throws IOException {
    if (!options.format().isEmpty()) {
      return Optional.of(named(options.format()));
    }
    for (LogFormat format : ALL) {
      if (format.recognizes(file, options)) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  /** Refuses options that no file could be read with. */
  public static void check(ReadOptions options) {
    if (!options.format().isEmpty()) {
      var unused = named(options.format());
    }
    if (!options.logFormat().isEmpty()) {
      var unused = new LogTemplate(options.logFormat());
    }
    var unusedMapping = new Mapping(options.mapping());
    if (!options.urlPattern().isEmpty()) {
      var unused = new UrlPattern(options.urlPattern());
    }
  }

  /** Why no format recognizes the file, with the remedy. */
  public static String whyUnknown(LogFile file) {
    String start = file.headText();
    if (start.startsWith("PK\3\4") || start.startsWith("7zXZ", 1)) {
      return "it is a zip or xz archive or a spreadsheet: unpack it, or save it as CSV";
    }
    return "no known format fits it: name one with --format, and a header's columns with --map, or"
        + " a server's layout with --log-format";
  }
}
