package dev.playhead.log;

import dev.playhead.api.InputException;
import dev.playhead.media.UrlPattern;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Every log format, in the order in which detection tries them. */
public final class Formats {
  private static final List<LogFormat> FIRST =
      List.of(
          new ParquetFormat(),
          new OracleGeneralFormat(),
          new ActionsFormat(),
          new CloudFrontFormat(),
          new W3cFormat(),
          new XapiFormat(),
          new EdxFormat());

  /** These fit many files, so the vendors' lines come before them. */
  private static final List<LogFormat> LAST =
      List.of(new CombinedFormat(), new JsonLinesFormat(), new CsvFormat(), new TraceFormat());

  private Formats() {}

  private static List<LogFormat> all(ReadOptions options) {
    List<LogFormat> all = new ArrayList<>(FIRST);
    for (Vendor vendor : Vendors.all(options)) {
      String line = vendor.line();
      if (line != null) {
        all.add(new VendorFormat(vendor, line));
      }
    }
    all.addAll(LAST);
    return all;
  }

  private static Optional<LogFormat> named(String name, ReadOptions options) {
    return all(options).stream().filter(format -> format.name().equals(name)).findFirst();
  }

  /**
   * The format that the user named, or else the first that recognizes the file. A vendor's named
   * columns may come in any.
   */
  public static Optional<String> detect(LogFile file, ReadOptions options) throws IOException {
    if (named(options.format(), options).isPresent()) {
      return Optional.of(options.format());
    }
    for (LogFormat format : all(options)) {
      if (format.recognizes(file, options)) {
        return Optional.of(format.name());
      }
    }
    return Optional.empty();
  }

  /**
   * A reader of the selected lines. {@code assumptions} hears of each thing that it takes for
   * granted.
   */
  public static LogReader open(
      String format, LogFile file, ReadOptions options, AssumptionSink assumptions)
      throws IOException {
    LogReader reader = named(format, options).orElseThrow().open(file, options, assumptions);
    return options.selection().equals(Selection.ALL)
        ? reader
        : new FilteredReader(reader, new LineFilter(options, assumptions));
  }

  /** Refuses a mapping that the files of none of these formats can be read by. */
  public static void requireMapping(
      Set<String> formats, Map<String, String> entries, ReadOptions options) {
    Mapping mapping = new Mapping(entries);
    // What is no file's format is a Dataset.
    if (!entries.isEmpty()
        && !formats.isEmpty()
        && formats.stream()
            .noneMatch(
                name -> named(name, options).map(format -> format.honours(mapping)).orElse(true))) {
      throw new InputException(
          "The format "
              + String.join(" or ", new TreeSet<>(formats))
              + " has no columns for --map "
              + String.join(", ", entries.keySet())
              + ". Leave that out, or describe a server's lines with --log-format.");
    }
  }

  /** Refuses options that no file could be read with. */
  public static void check(ReadOptions options) {
    List<String> names =
        Stream.concat(
                all(options).stream().map(LogFormat::name),
                Vendors.all(options).stream().map(Vendor::name))
            .distinct()
            .sorted()
            .toList();
    if (!options.format().isEmpty() && !names.contains(options.format())) {
      throw new InputException(
          "Unknown format '"
              + options.format()
              + "'. Choose from: "
              + String.join(", ", names)
              + ".");
    }
    if (!options.logFormat().isEmpty()) {
      var unused = new LogTemplate(options.logFormat());
    }
    if (!options.urlPattern().isEmpty()) {
      var unused = new UrlPattern(options.urlPattern());
    }
    var unused =
        List.of(
            new Mapping(options.mapping()),
            new Agents(options.robots()),
            new LineFilter(options, assumption -> {}));
  }

  /** Why no format recognizes the file, with the remedy. */
  public static String whyUnknown(LogFile file) {
    String start = file.headText();
    if (start.startsWith("PK\3\4")) {
      return "it is a spreadsheet or a document: save it as CSV";
    }
    if (start.startsWith("7z") || start.startsWith("Rar!")) {
      return "it is a 7z or RAR archive: unpack it";
    }
    return "no known format fits it: name one with --format, or its columns with --map, or a"
        + " server's layout with --log-format";
  }
}
