package dev.playhead.cli;

import dev.playhead.traffic.ServerTraffic;
import picocli.CommandLine.Option;

/** Lets new incidents decide the exit status. */
final class IncidentOptions {
  @Option(
      names = "--fail-on-incidents",
      description = "Exit with 3 if there are incidents that the workspace did not have before.")
  boolean fails;

  private boolean hasNew;

  void note(ServerTraffic.Result result) {
    hasNew = !result.newIncidents().isEmpty();
  }

  int status() {
    return fails && hasNew ? Main.NEW_INCIDENTS : 0;
  }
}
