package dev.playhead.report;

import dev.playhead.api.Internal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The few answers that the report's first screen shows, and with which {@code run} ends on a
 * terminal.
 *
 * @param sentences at most three: what happened, what to do about the cache, and how far to trust
 *     the data
 * @param nextCommand the command to try, without its workspace; empty where there is nothing to
 *     suggest
 */
@Internal
public record Summary(List<Figure> figures, List<Sentence> sentences, List<String> nextCommand) {
  public record Figure(String value, String label) {}

  /** The link leads to the section of that title, and to its settings if {@code toSettings}. */
  public record Link(String text, String section, boolean toSettings) {
    static Link to(String text, String section) {
      return new Link(text, section, false);
    }
  }

  /** {@code caution} marks a warning. */
  public record Sentence(String topic, String text, boolean caution, Link link) {}

  /** The places for figures, in their order on the page. */
  enum FigurePlace {
    AUDIENCE,
    WATCHED,
    VOLUME,
    OUTCOME,
    CACHE_SIZE
  }

  enum SentencePlace {
    EVENTS,
    CACHE,
    TRUST
  }

  /** Sections offer what they know. The first offer for a place keeps it. */
  static final class Builder {
    private final Map<FigurePlace, Figure> figures = new EnumMap<>(FigurePlace.class);
    private final Map<SentencePlace, Sentence> sentences = new EnumMap<>(SentencePlace.class);
    private List<String> nextCommand = List.of();

    void offer(FigurePlace place, String value, String label) {
      figures.putIfAbsent(place, new Figure(value, label));
    }

    void offer(SentencePlace place, Sentence sentence) {
      sentences.putIfAbsent(place, sentence);
    }

    boolean has(SentencePlace place) {
      return sentences.containsKey(place);
    }

    void suggest(String... command) {
      nextCommand = List.of(command);
    }

    Summary build() {
      return new Summary(
          List.copyOf(figures.values()), List.copyOf(sentences.values()), nextCommand);
    }
  }
}
