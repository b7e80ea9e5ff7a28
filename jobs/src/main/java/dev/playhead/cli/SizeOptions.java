package dev.playhead.cli;

import picocli.CommandLine.Mixin;

/** A scenario at several sizes, on a period of an existing workspace. */
final class SizeOptions {
  @Mixin SizeListOptions sizes = new SizeListOptions();
  @Mixin PeriodOptions period = new PeriodOptions();
}
