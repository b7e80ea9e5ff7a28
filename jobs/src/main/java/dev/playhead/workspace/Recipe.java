package dev.playhead.workspace;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.row.RecipeRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ValueText;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The commands that leave a row in {@code recipes}, by which their results can be worked out again.
 */
public enum Recipe {
  SIMULATE(true, "simulate"),
  TUNE(true, "simulate", "tune"),
  CALIBRATE(false, "simulate", "calibrate"),
  ADVISE(false, "simulate", "advise"),
  CAPACITY(true, "capacity"),
  PREFETCH(false, "prefetch");

  /** It changes no result. */
  private static final String FRESH = "simulate.fresh";

  /** Whether the command adds to what it gave before, or replaces that. */
  private final boolean adds;

  @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
  private final List<String> sections;

  Recipe(boolean adds, String... sections) {
    this.adds = adds;
    this.sections = Stream.concat(Stream.of("seed"), Arrays.stream(sections)).toList();
  }

  public static Recipe of(RecipeRow row) {
    return valueOf(row.command().toUpperCase(Locale.ROOT));
  }

  public RecipeRow row(Settings settings) {
    Map<String, String> changes = settings.changes(sections);
    changes.remove(FRESH);
    return new RecipeRow(name().toLowerCase(Locale.ROOT), ValueText.json(changes));
  }

  /** Adds the command to the change, as the latest, and returns the name of its run. */
  public String keep(Change change, Settings settings) throws IOException {
    RecipeRow row = row(settings);
    change.rewrite(
        Tables.RECIPES,
        old -> adds ? !old.equals(row) : !old.command().equals(row.command()),
        List.of(row));
    return Runs.record(change, row.command(), settings, sections);
  }

  /** The context, with the row's settings in place of its own for this command. */
  public Context restore(Context context, RecipeRow row) throws IOException {
    Map<String, String> changes =
        JsonFiles.MAPPER.readValue(row.settings(), new TypeReference<Map<String, String>>() {});
    return new Context(
        context.cluster(), context.settings().withOnly(sections, changes), context.progress());
  }
}
