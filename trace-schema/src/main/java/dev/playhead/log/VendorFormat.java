package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Skip;
import dev.playhead.trace.UserPattern;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A vendor's log whose lines a pattern cuts into columns. */
record VendorFormat(Vendor vendor, UserPattern line, @Nullable UserPattern other)
    implements LogFormat {
  VendorFormat(Vendor vendor, String line) {
    this(
        vendor,
        new UserPattern("ingest.vendors." + vendor.name(), line),
        vendor.other() == null
            ? null
            : new UserPattern("ingest.vendors." + vendor.name(), vendor.other()));
  }

  @Override
  public String name() {
    return vendor.name();
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    String detect = vendor.detect();
    UserPattern sign = detect == null ? null : new UserPattern("ingest.vendors." + name(), detect);
    return options.logFormat().isEmpty()
        && (sign == null || file.sample().stream().anyMatch(text -> sign.lookingAt(text) != null))
        && file.sample().stream().anyMatch(text -> line.lookingAt(text) != null || isOther(text));
  }

  @Override
  public boolean honours(Mapping mapping) {
    return mapping.missing(vendor.groups()).isEmpty();
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    List<String> groups = vendor.groups();
    Function<UserPattern.Match, Cells> cells = match -> place -> match.group(groups.get(place));
    RowParser rows =
        new RowParser(
            groups,
            vendor,
            options,
            assumptions,
            () ->
                file.allLines()
                    .flatMap(text -> Stream.ofNullable(line.lookingAt(text)))
                    .map(cells));
    return new TextReader(
        file,
        text -> {
          UserPattern.Match match = line.lookingAt(text);
          if (match != null) {
            return rows.parse(cells.apply(match));
          }
          return isOther(text)
              ? Skip.OTHER_LOG
              : new BadLine("the line does not fit the format " + name());
        },
        assumptions);
  }

  private boolean isOther(String text) {
    return other != null && other.lookingAt(text) != null;
  }
}
