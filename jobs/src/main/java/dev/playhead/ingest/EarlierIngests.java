package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.RuleSettings;
import dev.playhead.context.Settings;
import dev.playhead.log.Catalogue;
import dev.playhead.log.ReadOptions;
import dev.playhead.table.Tables;
import dev.playhead.trace.Correction;
import dev.playhead.trace.Input;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Erasures;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.ServerFolders;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.events.QualityChecks;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** What an ingest adds to: nothing, or the workspace that it appends to. */
record EarlierIngests(
    Rules rules,
    List<Input> inputs,
    Catalogue catalogue,
    LineCounts lines,
    long clockJumps,
    List<String> assumptions,
    Totals totals,
    LearnedUrls urls,
    List<Correction> corrections,
    ServerFolders servers,
    String manifests,
    String revision,
    Erasures erased) {

  static EarlierIngests empty(Rules rules) {
    return new EarlierIngests(
        rules,
        List.of(),
        Catalogue.of(List.of()),
        LineCounts.NONE,
        0,
        List.of(),
        Totals.NONE,
        LearnedUrls.NONE,
        List.of(),
        ServerFolders.NONE,
        "",
        "",
        Erasures.NONE);
  }

  /** The workspace's own rules hold. Asking for others is refused. */
  static EarlierIngests of(Workspace workspace, Rules asked, ViewerKey key) throws IOException {
    Manifest manifest = workspace.manifest();
    key.requireThatOf(workspace);
    if (!asked.equals(RuleSettings.rules(Settings.defaults())) && !asked.equals(manifest.rules())) {
      throw new InputException(
          workspace.root()
              + " was ingested with other settings: "
              + manifest.rules()
              + ". Append with the same ones or with none, or ingest everything again with"
              + " --overwrite.");
    }
    return new EarlierIngests(
        manifest.rules(),
        workspace.read(Tables.INPUTS),
        Catalogue.of(workspace.read(Tables.LISTING)),
        manifest.lines(),
        QualityChecks.clockJumps(workspace.read(Tables.QUALITY)),
        manifest.assumptions(),
        manifest.totals(),
        manifest.learnedUrls(),
        workspace.read(Tables.CORRECTIONS),
        manifest.servers(),
        Objects.requireNonNullElse(manifest.reading(), ReadOptions.DETECT).manifests(),
        manifest.revision(),
        manifest.erased());
  }
}
