package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.ConfigUtil;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.trace.Units;
import dev.playhead.tune.Tune;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "tune", description = "Search a policy's parameters for the fewest misses.")
final class TuneCommand extends WorkspaceCommand {
  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      description = "The policy, with any parameters that stay fixed.")
  @Setting("tune.policy")
  String policy = "";

  @Option(
      names = "--grid",
      paramLabel = "NAME=VALUES",
      description =
          "A list (alpha=0.2,0.6), a range with its step (threshold=0:0.05:0.005), a logarithmic"
              + " range with its points (window=300:30000:log:5), or a grid file such as abm.")
  List<String> grids = new ArrayList<>();

  @Option(
      names = "--search",
      paramLabel = "grid|halving",
      description = "halving drops poor settings early, for a fifth of the work.")
  @Setting("tune.search")
  String search = "";

  @Mixin SizeOptions options = new SizeOptions();

  @Override
  Settings configure(Settings settings) {
    Set<String> named = new HashSet<>();
    for (String grid :
        grids.stream().sorted(Comparator.comparing(text -> text.contains("="))).toList()) {
      String[] halves = grid.split("=", 2);
      if (!named.add(halves[0])) {
        throw new InputException("--grid names " + halves[0] + " twice. Give its values once.");
      }
      settings =
          halves.length == 1
              ? settings.with(Settings.read(grid, "grids"))
              : settings.with("tune.grid." + ConfigUtil.quoteString(halves[0]), halves[1]);
    }
    return settings;
  }

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Tune.Result result = new Tune(context, directory).execute();
    out.line(
        "Tried "
            + Units.formatCount(result.settings(), "setting")
            + " of "
            + result.policy()
            + " on "
            + result.system()
            + (result.work() < 0.999
                ? ", for " + Units.formatPercent(result.work()) + " of the full grid's work"
                : "")
            + (result.reusedCells() > 0
                ? ". An earlier command had finished "
                    + Units.formatCount(result.reusedCells(), "simulation")
                : "")
            + ".");
    out.table(
        "Best on the whole log. A gain is the share of misses saved.",
        List.of("size", "best", "miss ratio", "default", "gain", "lru", "gain", "nearly as good"),
        result.verdicts().stream()
            .map(
                verdict ->
                    List.of(
                        verdict.size(),
                        verdict.best(),
                        Printer.ratio(verdict.missRatio()),
                        Printer.ratio(verdict.defaultRatio()),
                        gain(verdict.missRatio(), verdict.defaultRatio()),
                        Printer.ratio(verdict.lruRatio()),
                        gain(verdict.missRatio(), verdict.lruRatio()),
                        verdict.nearlyAsGood().entrySet().stream()
                            .map(range -> range.getKey() + " " + range.getValue())
                            .collect(joining(", "))))
            .toList());
    out.table(
        "Chosen on the earlier part of the log, scored on the later. A gap to the best there is"
            + " overfitting.",
        List.of("size", "chosen", "miss ratio", "best there", "default"),
        result.verdicts().stream()
            .map(
                verdict ->
                    List.of(
                        verdict.size(),
                        verdict.chosenEarly(),
                        Printer.ratio(verdict.chosenLateRatio()),
                        Printer.ratio(verdict.bestLateRatio()),
                        Printer.ratio(verdict.defaultLateRatio())))
            .toList());
    ReportCommand.write(context, directory, out);
    return result.failures();
  }

  private static String gain(double ratio, double reference) {
    return reference > 0
        ? String.format(Locale.ROOT, "%+.1f%%", 100 * (1 - ratio / reference))
        : "-";
  }
}
