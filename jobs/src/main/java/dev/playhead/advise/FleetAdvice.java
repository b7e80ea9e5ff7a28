package dev.playhead.advise;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/**
 * All the advice for one audience on one number of edges.
 *
 * @param context has the fleet's partitioning
 * @param caveats the warnings that hold for every row
 */
record FleetAdvice(
    Context context,
    AdviceRequest request,
    EdgeFleet fleet,
    Prescriber prescriber,
    double audience,
    List<String> caveats) {
  /** For the log as it is. */
  Advise.Result withChanges(Workspace workspace, List<FindingRow> findings) throws IOException {
    AdviceSearch.Answer answer = search();
    Settings settings = context.settings();
    boolean standsAsLogged = Set.of("none", "server").contains(settings.text("simulate.partition"));
    PresentCache present = null;
    List<ChangeRow> changes = List.of();
    List<IdleTitleRow> idle = List.of();
    if (standsAsLogged && !settings.flag("advise.no-changes")) {
      try {
        present = PresentCache.of(context, workspace, fleet, prescriber, answer);
        CatalogueSurvey catalogue = CatalogueSurvey.of(context, workspace);
        idle = catalogue.idle();
        changes =
            new ChangeSearch(
                    fleet, goal(), prescriber, answer, present, settings.text("advise.latency"))
                .run(catalogue);
      } catch (InputException e) {
        context.progress().warn("The list of changes is left out. " + e.getMessage());
      }
    }
    LayoutSearch.Found all =
        withLayouts(answer, present == null ? givenBytes() : present.knownBytes());
    changes.stream()
        .filter(change -> change.change().equals("prefetch") && change.settings() != null)
        .forEach(
            change ->
                all.pieces().addAll(prescriber.prefetchPlugin(PolicySpec.parse(change.policy()))));
    return new Advise.Result(
        List.copyOf(all.rows()),
        fleet.runs.failures(),
        List.copyOf(all.pieces()),
        findings,
        List.of(),
        changes,
        idle);
  }

  /** For a question about another audience or other edges, which leaves the headline standing. */
  Advise.Result beside(Advise.Result headline) throws IOException {
    LayoutSearch.Found all = withLayouts(search(), givenBytes());
    return new Advise.Result(
        List.copyOf(all.rows()),
        Stream.concat(headline.failures().stream(), fleet.runs.failures().stream()).toList(),
        List.copyOf(all.pieces()),
        headline.findings(),
        headline.rows(),
        headline.changes(),
        headline.idleTitles());
  }

  private AdviceSearch.Answer search() throws IOException {
    return new AdviceSearch(fleet, goal(), audience, prescriber, List.copyOf(caveats))
        .run(
            request.servers(),
            fleet
                .runs
                .simulator(Keying.OBJECTS)
                .usable(request.policies(), !context.settings().isDefault("advise.policies")));
  }

  private LayoutSearch.Found withLayouts(AdviceSearch.Answer answer, OptionalLong presentBytes)
      throws IOException {
    LayoutSearch.Found all =
        new LayoutSearch.Found(new ArrayList<>(answer.rows()), new ArrayList<>(answer.pieces()));
    if (fleet.isSeparate()) {
      LayoutSearch.Found others =
          new LayoutSearch(fleet, goal(), prescriber, answer).run(presentBytes);
      all.rows().addAll(others.rows());
      all.pieces().addAll(others.pieces());
    }
    return all;
  }

  private OptionalLong givenBytes() throws IOException {
    return PresentCache.givenBytes(
        context.settings(), fleet.runs.simulator(Keying.OBJECTS).footprint());
  }

  private Goal goal() throws IOException {
    return request.goal().within(fleet.runs.simulator(Keying.OBJECTS).period(), fleet.edges);
  }
}
