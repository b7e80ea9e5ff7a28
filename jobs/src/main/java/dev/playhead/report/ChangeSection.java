package dev.playhead.report;

import dev.playhead.row.ChangeRow;
import dev.playhead.table.CacheTables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The ranked list of what an operator could change, with the settings of each and the idle titles.
 */
final class ChangeSection {
  private ChangeSection() {}

  /** Returns a sentence for the findings, if anything gains. */
  static Optional<String> add(Page page) throws IOException {
    List<ChangeRow> all = page.workspace.read(CacheTables.CHANGES);
    if (all.size() < 2) {
      return Optional.empty();
    }
    ChangeSentences sentences = new ChangeSentences(all.get(0));
    List<ChangeRow> changes = all.subList(1, all.size());
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Ranking(
            "Changes, by their gain",
            String.join(" ", sentences.introduction()),
            changes.stream()
                .map(
                    row ->
                        new Block.Ranked(
                            sentences.name(row),
                            sentences.gain(row),
                            sentences.price(row),
                            sentences.settings(row),
                            row.settings() == null
                                ? List.of()
                                : List.of(
                                    new Block.Code(
                                        "The configuration",
                                        Objects.requireNonNullElse(row.notes(), ""),
                                        row.settings()))))
                .toList()));
    blocks.addAll(
        page.grid(
            "Idle titles",
            "Nobody has played them lately. What they take at the origin is an estimate.",
            ChangeSentences.IDLE_HEADER,
            page.workspace.read(CacheTables.IDLE_TITLES),
            title -> ChangeSentences.cells(title, page::time)));
    page.section("What to change", blocks);
    return sentences.headline(changes);
  }
}
