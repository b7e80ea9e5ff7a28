package dev.playhead.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A scenario at several sizes. */
final class SizeListOptions {
  @Option(
      names = "--sizes",
      paramLabel = "SIZE,...",
      description =
          "Blocks (5000), bytes (4GiB) or shares of the footprint (default: 1%%,3%%,10%%,30%%).")
  @Setting("simulate.sizes")
  String sizes = "";

  @Mixin ScenarioOptions scenario = new ScenarioOptions();
}
