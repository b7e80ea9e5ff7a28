package dev.playhead.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Several policies in a scenario at several sizes. */
final class SimulateOptions {
  @Option(
      names = "--policies",
      paramLabel = "POLICY,...",
      description = "Such as lru,abm:threshold=0.02. 'playhead policies' lists them.")
  @Setting("simulate.policies")
  String policies = "";

  @Option(
      names = "--one-cache",
      description = "The report's headline is for one cache, though the log names several servers.")
  @Setting("simulate.one-cache")
  boolean oneCache;

  @Mixin SizeListOptions sizes = new SizeListOptions();
  @Mixin ExpiryOptions expiry = new ExpiryOptions();
}
