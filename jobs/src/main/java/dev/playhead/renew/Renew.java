package dev.playhead.renew;

import dev.playhead.advise.Advise;
import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.calibrate.Calibrate;
import dev.playhead.context.Context;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.RecipeRow;
import dev.playhead.server.Prefetch;
import dev.playhead.server.StreamCapacity;
import dev.playhead.simulate.Simulate;
import dev.playhead.simulate.Tiers;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ExperimentTables;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.table.ViewingTables;
import dev.playhead.tune.Tune;
import dev.playhead.workspace.Recipe;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Repeats the commands in the table {@code recipes}, in their order, on the lines that the
 * workspace has now.
 */
public final class Renew {
  private final Context context;
  private final String directory;
  private boolean justSimulated;

  /**
   * What was renewed.
   *
   * @param commands the name of each that ran
   * @param advice null unless that was among them
   * @param failures one line for each simulation whose policy failed
   */
  public record Result(
      List<String> commands,
      List<CalibrationRow> calibration,
      Advise.@Nullable Result advice,
      List<String> failures) {}

  /** Which of the results that need no recipe a workspace has. */
  @Internal
  public record Derived(boolean traffic, boolean statistics, boolean report) {}

  public Renew(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** Passes over the simulations that the context's own settings give. */
  @Internal
  public Renew afterSimulating() {
    justSimulated = true;
    return this;
  }

  /**
   * To be called before the lines change. It warns of results whose settings no release has kept.
   */
  @Internal
  public Derived takeStock() throws IOException {
    Workspace workspace = Workspace.at(context, directory);
    if (!workspace.exists()) {
      return new Derived(false, false, false);
    }
    Set<Recipe> kept =
        workspace.read(Tables.RECIPES).stream().map(Recipe::of).collect(Collectors.toSet());
    Map<Recipe, Table<?>> tables =
        new EnumMap<>(
            Map.of(
                Recipe.SIMULATE,
                CacheTables.VIDEO_MISSES,
                Recipe.TUNE,
                ExperimentTables.TUNING,
                Recipe.CALIBRATE,
                CacheTables.CALIBRATION,
                Recipe.ADVISE,
                CacheTables.ADVICE,
                Recipe.CAPACITY,
                Tables.CAPACITY,
                Recipe.PREFETCH,
                Tables.PREFETCH));
    for (Map.Entry<Recipe, Table<?>> table : tables.entrySet()) {
      if (!kept.contains(table.getKey()) && workspace.has(table.getValue())) {
        context
            .progress()
            .warn(
                "The results of '"
                    + table.getKey().name().toLowerCase(Locale.ROOT)
                    + "' cannot be renewed, since an earlier release kept no settings with them."
                    + " Run that command once more, and they will be.");
      }
    }
    return new Derived(
        workspace.has(TrafficTables.TRAFFIC),
        workspace.has(ViewingTables.AUDIENCE),
        workspace.root().child(Workspace.REPORT).exists());
  }

  /**
   * A command that the present lines or settings do not allow gives a warning, and keeps its
   * recipe.
   */
  public Result execute() throws IOException {
    List<String> commands = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    List<CalibrationRow> calibration = List.of();
    Advise.Result advice = null;
    for (RecipeRow row : Workspace.open(context, directory).read(Tables.RECIPES)) {
      if (justSimulated && row.equals(Recipe.SIMULATE.row(context.settings()))) {
        continue;
      }
      try {
        Context asThen = Recipe.of(row).restore(context, row);
        switch (Recipe.of(row)) {
          case SIMULATE -> failures.addAll(simulate(asThen));
          case TUNE -> failures.addAll(new Tune(asThen, directory).execute().failures());
          case CALIBRATE -> calibration = new Calibrate(asThen, directory).execute();
          case ADVISE -> {
            advice = new Advise(asThen, directory).execute();
            failures.addAll(advice.failures());
          }
          case CAPACITY -> new StreamCapacity(asThen, directory).execute();
          case PREFETCH -> new Prefetch(asThen, directory).execute();
        }
        commands.add(row.command());
      } catch (InputException e) {
        context
            .progress()
            .warn(
                "'"
                    + row.command()
                    + "' with "
                    + row.settings()
                    + " was not renewed. "
                    + e.getMessage());
      }
    }
    return new Result(List.copyOf(commands), calibration, advice, List.copyOf(failures));
  }

  private List<String> simulate(Context asThen) throws IOException {
    if (asThen.settings().has("simulate.shared")) {
      var unused = new Tiers(asThen, directory).execute();
      return List.of();
    }
    return new Simulate(asThen, directory).execute().failures();
  }
}
