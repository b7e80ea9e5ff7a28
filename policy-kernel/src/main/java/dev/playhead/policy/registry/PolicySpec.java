package dev.playhead.policy.registry;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A policy with a value for each parameter, written {@code abm:threshold=0.02:window=3000}. */
public record PolicySpec(PolicyType type, Map<String, Double> values) implements Arguments {

  public static PolicySpec parse(String text) {
    String[] parts = text.strip().split(":", -1);
    PolicyType type = Policies.named(parts[0].toLowerCase(Locale.ROOT));
    Map<String, Double> defaults = new HashMap<>();
    type.parameters().forEach(parameter -> defaults.put(parameter.name(), parameter.fallback()));
    PolicySpec spec = new PolicySpec(type, Map.copyOf(defaults));
    Set<String> given = new HashSet<>();
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      if (pair.length < 2 || !given.add(pair[0].strip())) {
        throw new InputException(
            "In '"
                + text
                + "', give each parameter once, as name=value. "
                + spec.validParameters());
      }
      spec = spec.with(pair[0].strip(), pair[1].strip());
    }
    return spec;
  }

  public PolicySpec with(String name, String text) {
    Parameter parameter = parameter(name);
    double value =
        parameter
            .parse(text)
            .orElseThrow(
                () ->
                    new InputException(
                        type.name()
                            + ": "
                            + name
                            + " must be "
                            + parameter.choices()
                            + ", not '"
                            + text
                            + "'."));
    Map<String, Double> changed = new HashMap<>(values);
    if (value == parameter.fallback() && !type.parameters().contains(parameter)) {
      changed.remove(name);
    } else {
      changed.put(name, value);
    }
    return new PolicySpec(type, Map.copyOf(changed));
  }

  /** Also where that lies outside what can be typed, as no expiry does. */
  public PolicySpec withDefault(Parameter parameter) {
    Map<String, Double> changed = new HashMap<>(values);
    changed.remove(parameter.name());
    if (type.parameters().contains(parameter)) {
      changed.put(parameter.name(), parameter.fallback());
    }
    return new PolicySpec(type, Map.copyOf(changed));
  }

  public Parameter parameter(String name) {
    return Stream.concat(type.parameters().stream(), CommonParameters.of(type).stream())
        .filter(parameter -> parameter.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new InputException("Unknown parameter '" + name + "'. " + validParameters()));
  }

  @Override
  public double number(Parameter parameter) {
    if (!values.containsKey(parameter.name()) && CommonParameters.of(type).contains(parameter)) {
      return parameter.fallback();
    }
    return requireNonNull(
        values.get(parameter.name()),
        parameter.name() + " is not among the parameters of the PolicyType");
  }

  /** The value of one of the {@link CommonParameters}. */
  public double common(Parameter parameter) {
    return CommonParameters.of(type).contains(parameter)
        ? values.getOrDefault(parameter.name(), parameter.fallback())
        : parameter.fallback();
  }

  /** Whether it has to see each video whole, which a sample of the objects does not give. */
  public boolean needsWholeVideos() {
    return type.needs() == PolicyType.Needs.STREAMS || common(CommonParameters.PREFETCH) > 0;
  }

  /** A parameter's value, as it is written. */
  public String text(String name) {
    Parameter parameter = parameter(name);
    return parameter.format(values.getOrDefault(name, parameter.fallback()));
  }

  public String name() {
    return type.name();
  }

  /**
   * Every parameter in declared order, then the common ones that are set, so that equal settings
   * have equal text.
   */
  public String parameters() {
    return assignments(parameter -> true).collect(joining(":"));
  }

  /** The name and the parameters that differ from their defaults. It parses back to this spec. */
  @Override
  public String toString() {
    return Stream.concat(
            Stream.of(name()), assignments(parameter -> number(parameter) != parameter.fallback()))
        .collect(joining(":"));
  }

  private Stream<String> assignments(Predicate<Parameter> shown) {
    return Stream.concat(
            type.parameters().stream(),
            CommonParameters.of(type).stream().filter(common -> values.containsKey(common.name())))
        .filter(shown)
        .map(parameter -> parameter.name() + "=" + parameter.format(number(parameter)));
  }

  private String validParameters() {
    return type.parameters().isEmpty()
        ? name() + " has no parameters."
        : name()
            + " takes: "
            + type.parameters().stream()
                .map(parameter -> parameter.name() + " (" + parameter.choices() + ")")
                .collect(joining(", "))
            + ".";
  }
}
