package dev.playhead.cli;

import picocli.CommandLine.Option;

/** The stretch of a workspace's log that is replayed. */
final class PeriodOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Replay from this time on, such as 2024-03-01 or 2024-03-01T18:00 (UTC).")
  @Setting("simulate.from")
  String from = "";

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Replay what comes before this time.")
  @Setting("simulate.until")
  String until = "";
}
