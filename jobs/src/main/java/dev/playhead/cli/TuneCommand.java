package dev.playhead.cli;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.ConfigUtil;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.report.TuningSentences;
import dev.playhead.row.GainRow;
import dev.playhead.row.ValidationRow;
import dev.playhead.trace.Units;
import dev.playhead.tune.Tune;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "tune",
    description = "Search a policy's parameters for the fewest misses, or the least traffic.")
final class TuneCommand extends WorkspaceCommand {
  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      description = "The policy, with any parameters that stay fixed (default: abm).")
  @Setting("tune.policy")
  String policy = "";

  @Option(
      names = "--grid",
      paramLabel = "NAME=VALUES",
      description =
          "A list (alpha=0.2,0.6), a range with its step (threshold=0:0.05:0.005), a logarithmic"
              + " range with its points (window=300:30000:log:5), or a grid file such as abm."
              + " Without any, abm's threshold follows the log's own δ (threshold=auto).")
  List<String> grids = new ArrayList<>();

  @Option(
      names = "--search",
      paramLabel = "grid|halving",
      description = "halving drops poor settings early, for about a fifth of the work.")
  @Setting("tune.search")
  String search = "";

  @Option(
      names = "--objective",
      paramLabel = "MEASURE",
      description = "What to make small: miss-ratio (default), byte-miss-ratio or peak-bandwidth.")
  @Setting("tune.objective")
  String objective = "";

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
    out.put("tuning", result);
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
    String measure = context.settings().text("tune.objective");
    out.table(
        "Best on the whole log. A gain is the share saved, and flatters a setting chosen on the"
            + " same requests.",
        List.of(
            "size",
            "best",
            TuningSentences.label(measure),
            "default",
            "gain",
            "lru",
            "gain",
            "nearly as good"),
        result.verdicts().stream().map(TuneCommand::cells).toList());
    List<ValidationRow> periods =
        result.verdicts().stream().flatMap(verdict -> verdict.periods().stream()).toList();
    if (!periods.isEmpty()) {
      out.table(
          "Chosen on the earlier periods, scored on the later one. A gap to the best there is"
              + " overfitting.",
          TuningSentences.periodHeader(measure),
          periods.stream().map(TuningSentences::cells).toList());
    }
    out.line("");
    result.verdicts().forEach(verdict -> out.line(TuningSentences.of(verdict.gain())));
    ReportCommand.write(context, directory, out);
    return result.failures();
  }

  private static List<String> cells(Tune.Verdict verdict) {
    GainRow row = verdict.gain();
    return List.of(
        row.size(),
        row.best(),
        TuningSentences.score(row.objective(), row.score()),
        TuningSentences.score(row.objective(), row.defaultScore()),
        TuningSentences.percent(1 - row.score() / row.defaultScore()),
        TuningSentences.score(row.objective(), row.lruScore()),
        TuningSentences.percent(1 - row.score() / row.lruScore()),
        verdict.nearlyAsGood().entrySet().stream()
            .map(range -> range.getKey() + " " + range.getValue())
            .collect(joining(", ")));
  }
}
