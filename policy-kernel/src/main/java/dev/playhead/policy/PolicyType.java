package dev.playhead.policy;

import java.util.List;
import java.util.regex.Pattern;

/** A policy's name, description and parameters, and how to build it. */
public final class PolicyType {
  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9-]*");

  private final String name;
  private final String summary;
  private final String source;
  private final Needs needs;
  private final Factory factory;
  private final List<Parameter> parameters;

  /** What a policy has to see beyond the block requested. */
  public enum Needs {
    NOTHING,
    /** The policy is a {@link StreamPolicy}, and cannot run on a trace without viewers. */
    STREAMS,
    /** The policy is an offline reference. */
    FUTURE
  }

  /** Builds a policy for one simulation. */
  @FunctionalInterface
  public interface Factory {
    Policy create(Cache cache, Arguments arguments);
  }

  public PolicyType(
      String name,
      String summary,
      String source,
      Needs needs,
      Factory factory,
      Parameter... parameters) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "A policy's name is lower-case letters, digits and hyphens, not '" + name + "'");
    }
    this.name = name;
    this.summary = summary;
    this.source = source;
    this.needs = needs;
    this.factory = factory;
    this.parameters = List.of(parameters);
  }

  public String name() {
    return name;
  }

  public String summary() {
    return summary;
  }

  public String source() {
    return source;
  }

  public Needs needs() {
    return needs;
  }

  public Factory factory() {
    return factory;
  }

  public List<Parameter> parameters() {
    return parameters;
  }
}
