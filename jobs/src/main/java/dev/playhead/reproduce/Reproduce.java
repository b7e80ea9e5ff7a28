package dev.playhead.reproduce;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.row.ClaimRow;
import dev.playhead.row.FigureRow;
import dev.playhead.table.ExperimentTables;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Runs;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reruns papers' experiments over several seeds. Writes {@code claims} and {@code figures}. */
public final class Reproduce {
  private static final List<Paper> PAPERS =
      List.of(new AbmPaper(), new PicPaper(), new LefPaper(), new BfpPaper(), new PrefetchPaper());

  private final Context context;
  private final String directory;
  private List<Paper> papers = PAPERS;

  private record Task(String paper, Paper.Trial trial, long seed, boolean literalSkew)
      implements Serializable {}

  /** The folder is new, or a workspace to add to. */
  public Reproduce(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** Some of abm, pic, lef, bfp and prefetch. The default is all. */
  public Reproduce papers(String... names) {
    papers =
        Arrays.stream(names)
            .distinct()
            .map(
                name ->
                    PAPERS.stream()
                        .filter(paper -> paper.name().equals(name))
                        .findFirst()
                        .orElseThrow(
                            () ->
                                new InputException(
                                    "Unknown paper '"
                                        + name
                                        + "'. Choose from: "
                                        + PAPERS.stream().map(Paper::name).collect(joining(", "))
                                        + ".")))
            .toList();
    return this;
  }

  public List<ClaimRow> execute() throws IOException {
    List<Task> tasks =
        tasks(context.settings().seed(), context.settings().integer("reproduce.seeds", 1, 1000));
    Workspace workspace = Workspace.at(context, directory);
    if (!workspace.exists() && workspace.isOccupied()) {
      throw new InputException(
          workspace.root() + " is not empty, and is no workspace. Choose another folder.");
    }
    try (Change change = workspace.change()) {
      if (!workspace.exists()) {
        change.startRevision(
            Manifest.ofExperiments(
                "the papers' workloads", context.settings().seed(), TrialRun.RULES),
            List.of());
      }
      List<List<Point>> results =
          Tasks.mapWithProgress(
              context.begin("Running " + Units.formatCount(tasks.size(), "experiment")),
              tasks,
              task -> {
                TrialRun bench =
                    new TrialRun(task.seed(), task.literalSkew() ? "videos.zipf = 0.271" : "");
                task.trial().run(bench);
                return bench.points;
              },
              task -> 1,
              context.progress()::advance);
      List<ClaimRow> claims = new ArrayList<>();
      List<FigureRow> figures = new ArrayList<>();
      for (Paper paper : papers) {
        Measurements data = gather(paper, false, tasks, results);
        claims.addAll(
            judge(
                paper,
                data,
                paper.hasAmbiguousSkew() ? gather(paper, true, tasks, results) : null));
        figures.addAll(data.rows(paper));
      }
      Set<String> names = papers.stream().map(Paper::name).collect(Collectors.toSet());
      change.rewrite(ExperimentTables.CLAIMS, row -> !names.contains(row.paper()), claims);
      change.rewrite(ExperimentTables.FIGURES, row -> !names.contains(row.paper()), figures);
      Runs.record(change, "reproduce", context.settings(), List.of("reproduce"));
      change.commit();
      return claims;
    }
  }

  private List<Task> tasks(long firstSeed, int seeds) {
    List<Task> tasks = new ArrayList<>();
    for (Paper paper : papers) {
      for (int i = 0; i < Math.max(seeds, paper.leastSeeds()); i++) {
        for (Paper.Trial trial : paper.trials()) {
          tasks.add(new Task(paper.name(), trial, firstSeed + i, false));
          if (paper.hasAmbiguousSkew()) {
            tasks.add(new Task(paper.name(), trial, firstSeed + i, true));
          }
        }
      }
    }
    return tasks;
  }

  private static Measurements gather(
      Paper paper, boolean literalSkew, List<Task> tasks, List<List<Point>> results) {
    Measurements data = new Measurements();
    for (int index = 0; index < results.size(); index++) {
      List<Point> points = results.get(index);
      if (tasks.get(index).paper().equals(paper.name())
          && tasks.get(index).literalSkew() == literalSkew) {
        points.forEach(data::add);
      }
    }
    return data;
  }

  /**
   * Judges each claim under every reading. {@code literal} has the measurements with the literal
   * Zipf exponent, if there are any.
   */
  static List<ClaimRow> judge(Paper paper, Measurements data, @Nullable Measurements literal) {
    Map<String, List<Claim>> readings = new LinkedHashMap<>();
    for (String reading : paper.readings()) {
      String and = reading.isEmpty() ? "" : reading + " and ";
      readings.put(
          literal == null ? reading : and + "the Zipf exponent 0.729", paper.claims(data, reading));
      if (literal != null) {
        readings.put(and + "the literal exponent 0.271", paper.claims(literal, reading));
      }
    }
    return IntStream.range(0, readings.values().iterator().next().size())
        .mapToObj(
            i -> {
              Map<String, Claim> claim = new LinkedHashMap<>();
              readings.forEach((name, claims) -> claim.put(name, claims.get(i)));
              return Claim.row(paper, claim);
            })
        .toList();
  }
}
