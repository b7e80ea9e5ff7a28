package dev.playhead.workspace;

import static java.util.stream.Collectors.joining;

import dev.playhead.context.CodeDigest;
import dev.playhead.context.Settings;
import dev.playhead.context.Version;
import dev.playhead.log.Selection;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.Policies;
import dev.playhead.row.RunRow;
import dev.playhead.table.Tables;
import dev.playhead.trace.Digests;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps the table {@code runs}. A run's name depends only on what it was given, so equal commands
 * on equal logs make equal tables, and a command that is repeated keeps its one row.
 */
public final class Runs {
  /** These change no result, or name what is private or lies on one machine. */
  private static final Set<String> NOT_KEPT = Set.of("simulate.fresh", "ingest.key-file");

  private static final List<String> FILTERS = List.of("ingest.include", "ingest.exclude");

  private Runs() {}

  /**
   * Adds the command to the change, with the settings under those top-level names, and returns the
   * run's name.
   */
  public static String record(
      Change change, String command, Settings settings, List<String> sections) throws IOException {
    String file =
        withoutClients(settings)
            .asFile(
                Stream.concat(Stream.of("seed"), sections.stream()).distinct().toList(),
                key -> isKept(key, settings));
    String userCode =
        Policies.provided().stream()
            .map(type -> type.name() + "=" + CodeDigest.of(type.factory().getClass()))
            .collect(joining(","));
    String code = hex(CodeDigest.ofPlayhead() + userCode);
    String name =
        hex(
            String.join(
                "\n",
                command,
                file,
                Version.NUMBER,
                code,
                change.manifestAfterwards().totals().toString()));
    List<RunRow> rows = new ArrayList<>(change.continued(Tables.RUNS));
    rows.removeIf(row -> row.run().equals(name));
    rows.add(new RunRow(name, 0, command, file, Version.NUMBER, code, userCode));
    change.write(
        Tables.RUNS,
        IntStream.range(0, rows.size()).mapToObj(i -> numbered(rows.get(i), i + 1)).toList());
    return name;
  }

  /** The runs that had another build of that policy of the user's than the present one. */
  public static Set<String> ofOtherBuilds(Workspace workspace, PolicyType policy)
      throws IOException {
    String present = policy.name() + "=" + CodeDigest.of(policy.factory().getClass());
    return workspace.read(Tables.RUNS).stream()
        .filter(row -> !List.of(row.ownPolicies().split(",", -1)).contains(present))
        .map(RunRow::run)
        .collect(Collectors.toSet());
  }

  /**
   * Defaults are kept too, since a later release may have others. An append and {@code advise} read
   * a given default as a choice, so theirs are not.
   */
  private static boolean isKept(String key, Settings settings) {
    return !NOT_KEPT.contains(key)
        && (settings.isGiven(key)
            || !(key.startsWith("ingest.")
                || key.startsWith("sessions.")
                || key.equals("simulate.partition")));
  }

  /** Filters of clients hold addresses and names. */
  private static Settings withoutClients(Settings settings) {
    Settings without = settings;
    for (String key : FILTERS) {
      without =
          without.with(
              key,
              settings.texts(key).stream().filter(rule -> !Selection.isOnClients(rule)).toList());
    }
    return without;
  }

  private static RunRow numbered(RunRow row, int number) {
    return new RunRow(
        row.run(),
        number,
        row.command(),
        row.settings(),
        row.version(),
        row.codeDigest(),
        row.ownPolicies());
  }

  private static String hex(String text) {
    return String.format(Locale.ROOT, "%016x", Digests.of(text));
  }
}
