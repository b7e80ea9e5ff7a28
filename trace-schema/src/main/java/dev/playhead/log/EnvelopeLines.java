package dev.playhead.log;

import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.Skip;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Gives a parser what is inside the envelopes, with the pieces of long lines joined. */
final class EnvelopeLines implements LineParser {
  private final LineParser parser;
  private final List<Envelope> envelopes;
  private final StringBuilder pending = new StringBuilder();
  private long pendingLine;

  /**
   * The programs and streams that write this log. What others write between its lines is no reject.
   */
  private final Set<String> sources = new HashSet<>();

  EnvelopeLines(LineParser parser, LogFile file) {
    this.parser = parser;
    envelopes = file.envelopes();
    sources.add(file.usualSource());
    sources.add("");
  }

  @Override
  public LineOutcome parse(String line) {
    return parser.parse(Envelope.open(envelopes, line).text());
  }

  @Override
  public boolean mayDirect(Records line) {
    return parser.hasDirectives() && !line.isTooLong();
  }

  @Override
  public void directive(String line) {
    String text = Envelope.open(envelopes, line).text();
    if (text.startsWith("#")) {
      parser.directive(text);
    }
  }

  @Override
  public void feed(long number, String line, LineSink sink) {
    Envelope.Content content = Envelope.open(envelopes, line);
    if (pendingLine > 0) {
      sink.accept(pendingLine, Skip.CONTINUATION);
    }
    pending.append(pending.length() > Records.LONGEST ? "" : content.text());
    pendingLine = content.partial() ? number : 0;
    if (content.partial()) {
      return;
    }
    if (pending.length() > Records.LONGEST) {
      sink.accept(number, new BadLine("the line is longer than 1 MiB"));
    } else {
      parser.feed(
          number,
          pending.toString(),
          sink.mapping((unused, outcome) -> completed(outcome, content)));
    }
    pending.setLength(0);
  }

  @Override
  public void finish(LineSink sink) {
    if (pendingLine > 0) {
      sink.accept(pendingLine, new BadLine("the line is cut short"));
    }
    parser.finish(sink);
  }

  private LineOutcome completed(LineOutcome outcome, Envelope.Content content) {
    if (outcome instanceof BadLine && !sources.contains(content.source())) {
      return Skip.OTHER_LOG;
    }
    if (!(outcome instanceof Skip) && sources.size() < 1000) {
      sources.add(content.source());
    }
    String host = content.host();
    return host != null && outcome instanceof HttpRequest request && request.form().server() == null
        ? request.with(request.form().servedBy(host))
        : outcome;
  }
}
