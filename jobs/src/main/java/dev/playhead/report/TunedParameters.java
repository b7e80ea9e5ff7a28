package dev.playhead.report;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.row.TuningRow;
import dev.playhead.trace.Units;
import java.util.Optional;
import java.util.TreeMap;

/** The parameters of one search as the report names them, with their best and default values. */
record TunedParameters(TuningRow best) {
  static final String ABM_THRESHOLD = "threshold";

  /** With the paper's symbol, where the flag has another word for it. */
  String label(String name) {
    return isAbmThreshold(name) ? "δ* (threshold)" : name;
  }

  /** As in {@code δ* = 0.02}. */
  String equation(String name, double value) {
    return (isAbmThreshold(name) ? "δ*" : name)
        + " = "
        + parameter(name).map(known -> known.format(value)).orElse(Units.plain(value));
  }

  /** A text with settings as the command line has them, such as {@code threshold=0.02}. */
  String withSymbols(String text) {
    return isAbmThreshold(ABM_THRESHOLD)
        ? text.replace(ABM_THRESHOLD + "=", "δ*=").replace(ABM_THRESHOLD, "δ*")
        : text;
  }

  /** Empty for a user's policy whose jar this command was not given. */
  Optional<Double> defaultOf(String name) {
    return parameter(name).map(Parameter::fallback);
  }

  String bestSetting() {
    return new TreeMap<>(best.point())
        .entrySet().stream()
            .map(entry -> equation(entry.getKey(), entry.getValue()))
            .collect(joining(", "));
  }

  String defaultSetting() {
    return best.point().keySet().stream()
        .sorted()
        .flatMap(name -> defaultOf(name).map(value -> equation(name, value)).stream())
        .collect(joining(", "));
  }

  private boolean isAbmThreshold(String name) {
    return best.policy().equals("abm") && name.equals(ABM_THRESHOLD);
  }

  private Optional<Parameter> parameter(String name) {
    try {
      return Optional.of(PolicySpec.parse(best.policy()).parameter(name));
    } catch (InputException e) {
      return Optional.empty();
    }
  }
}
