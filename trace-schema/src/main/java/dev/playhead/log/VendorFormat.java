package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.Skip;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A vendor's log whose lines a pattern cuts into columns. */
record VendorFormat(Vendor vendor, Pattern line) implements LogFormat {
  @Override
  public String name() {
    return vendor.name();
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return options.logFormat().isEmpty()
        && file.sample().stream().anyMatch(text -> line.matcher(text).lookingAt() || isOther(text));
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    List<String> groups = vendor.groups();
    Function<Matcher, Cells> cells = match -> place -> match.group(groups.get(place));
    RowParser rows =
        new RowParser(
            groups,
            vendor,
            options,
            assumptions,
            () -> file.allLines().map(line::matcher).filter(Matcher::lookingAt).map(cells));
    return new TextReader(
        file,
        text -> {
          Matcher match = line.matcher(text);
          if (match.lookingAt()) {
            return rows.parse(cells.apply(match));
          }
          return isOther(text)
              ? Skip.OTHER_LOG
              : new BadLine("the line does not fit the format " + name());
        },
        assumptions);
  }

  private boolean isOther(String text) {
    Pattern other = vendor.other();
    return other != null && other.matcher(text).lookingAt();
  }
}
