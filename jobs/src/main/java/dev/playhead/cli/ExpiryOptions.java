package dev.playhead.cli;

import picocli.CommandLine.Option;

/** Expiry and admission for the policies that are named without them. */
final class ExpiryOptions {
  @Option(
      names = "--ttl",
      paramLabel = "DURATION",
      description = "Fetch what is this old again, as the origin's lifetime would demand.")
  @Setting("simulate.ttl")
  String ttl = "";

  @Option(
      names = "--admit",
      paramLabel = "RULE",
      description = "all (the default), or second-hit: store only what has missed before.")
  @Setting("simulate.admit")
  String admit = "";
}
