package dev.playhead.advise;

import static java.util.Objects.requireNonNull;

import dev.playhead.advise.KeyedRuns.Run;
import dev.playhead.advise.stock.Access;
import dev.playhead.objects.KeyRule;
import dev.playhead.policy.stock.Servers;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ConfigurationRow;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.SharedTier;
import dev.playhead.simulate.SimulationSpec;
import dev.playhead.workspace.traces.Keying;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sizes hashed and shielded edges for the goal, with nginx as it is advised and with plain LRU.
 *
 * <p>The least storage behind a shield is always had with no cache at the edges, which nobody would
 * build. So the edges keep the size that they have, and only the shield's is searched. Where that
 * size is unknown, or would do without a shield, they get the size of the hashed edges.
 */
record LayoutSearch(
    EdgeFleet fleet, Goal goal, Prescriber prescriber, AdviceSearch.Answer separate) {
  /** The rows of nginx come first. */
  record Found(List<AdviceRow> rows, List<ConfigurationRow> pieces) {}

  /** What is sized. {@code alone} is its result on separate edges, if it meets the goal there. */
  private record Subject(Sizer.Candidate candidate, KeyRule key, @Nullable ResultRow alone) {
    boolean isServer() {
      return Servers.of(candidate.policy().type()).isPresent();
    }
  }

  /** {@code presentBytes} is the size of an edge today, if that is known. */
  Found run(OptionalLong presentBytes) throws IOException {
    KeyedRuns hashed = fleet.hashed();
    Sizer sizer = new Sizer(hashed, null, goal, 1);
    List<Subject> subjects = new ArrayList<>();
    for (ServerSearch server : separate.servers()) {
      if (server.choice.name().equals("nginx") && subjects.isEmpty()) {
        subjects.add(
            new Subject(
                sizer.of(server.settings(), server.key.advised()),
                server.key.rule(),
                server.result()));
      }
    }
    Subject lru =
        new Subject(
            sizer.of(separate.policies().get(0), Keying.OBJECTS),
            KeyRule.WHOLE_URL,
            separate.lru());
    subjects.add(lru);

    Map<Run, ResultRow> unlimited =
        hashed.run(
            subjects.stream().map(subject -> subject.candidate().unlimited()).toList(),
            "Finding the compulsory misses of hashed edges");
    double floor = goal.floor(requireNonNull(unlimited.get(lru.candidate().unlimited())));
    Map<Sizer.Candidate, Long> guesses = new HashMap<>();
    subjects.stream()
        .filter(subject -> subject.alone() != null)
        .forEach(
            subject ->
                guesses.put(
                    subject.candidate(),
                    requireNonNull(subject.alone()).sizeBytes() / fleet.edges));
    Map<Sizer.Candidate, ResultRow> sized =
        Sizer.search(
            goal,
            hashed::run,
            subjects.stream()
                .map(Subject::candidate)
                .filter(
                    candidate -> goal.isMetBy(requireNonNull(unlimited.get(candidate.unlimited()))))
                .toList(),
            guesses,
            "Searching the size of hashed edges");

    Found found = new Found(new ArrayList<>(), new ArrayList<>());
    for (Subject subject : subjects) {
      ResultRow result = sized.get(subject.candidate());
      add(
          found,
          subject,
          Layout.HASHED,
          floor,
          result == null
              ? Optional.empty()
              : fleet.whenHashed(subject.candidate().at(result.sizeBytes())));
      if (!hashed.simulator(Keying.OBJECTS).isSampled()) {
        add(
            found,
            subject,
            Layout.SHIELD,
            floor,
            result == null
                ? Optional.empty()
                : shielded(sizer, subject, result.sizeBytes(), presentBytes));
      }
    }
    return found;
  }

  private Optional<Outlook> shielded(
      Sizer sizer, Subject subject, long hashedBytes, OptionalLong presentBytes)
      throws IOException {
    ResultRow alone = subject.alone();
    boolean keepsSize =
        presentBytes.isPresent() && (alone == null || presentBytes.getAsLong() < alone.sizeBytes());
    Sizer.Candidate edge = subject.candidate();
    SharedTier tier =
        fleet.behind(
            edge.at(
                edge.rounding().applyAsLong(keepsSize ? presentBytes.getAsLong() : hashedBytes)));
    Sizer.Candidate shield = sizer.of(fleet.shieldOf(edge.policy()), edge.keying());
    Sizer.Trials trials =
        (runs, step) -> {
          Map<SimulationSpec, SharedTier.Shared> results =
              tier.run(runs.stream().map(Run::spec).toList(), step);
          return runs.stream()
              .collect(
                  Collectors.toMap(
                      run -> run, run -> requireNonNull(results.get(run.spec())).both()));
        };
    ResultRow result =
        Sizer.search(
                goal.ofOneCache(),
                trials,
                List.of(shield),
                Map.of(shield, fleet.edges * hashedBytes),
                "Searching the size of a shield")
            .get(shield);
    return result == null
        ? Optional.empty()
        : Optional.of(
            fleet.whenShielded(
                tier,
                result,
                subject.isServer() && prescriber.deployment().access() == Access.CHECKED));
  }

  private void add(
      Found found, Subject subject, Layout layout, double floor, Optional<Outlook> outlook) {
    Prescriber.Written written =
        outlook
            .map(known -> prescriber.layout(fleet, known, subject.key()))
            .orElse(Prescriber.Written.NOTHING);
    found.pieces().addAll(written.pieces());
    found
        .rows()
        .add(
            separate
                .rowMaker()
                .in(layout, floor)
                .of(
                    subject.candidate().policy(),
                    outlook.orElse(null),
                    subject.isServer()
                        ? AdviceRows.ServerColumns.of(prescriber.deployment().access())
                        : AdviceRows.ServerColumns.NONE,
                    written.caveats()));
  }
}
