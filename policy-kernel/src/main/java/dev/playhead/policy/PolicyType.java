package dev.playhead.policy;

import dev.playhead.api.Internal;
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
  private final double cost;
  private final Loop loop;
  private final double sampleBias;

  /** What a policy has to see beyond the block requested. */
  public enum Needs {
    NOTHING,
    /** The policy is a {@link StreamPolicy}, and cannot run on a trace without viewers. */
    STREAMS,
    /** The policy is an offline reference. */
    FUTURE
  }

  /** How the engine serves a policy's requests for blocks of unequal size. */
  @Internal
  public enum Loop {
    /** It calls the policy for each. */
    GENERAL,
    /** The policy is one queue in order of insertion, which the engine keeps itself. */
    INSERTION_QUEUE,
    /** The same, but a hit moves the block to the queue's young end. */
    RECENCY_QUEUE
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
    cost = needs == Needs.STREAMS ? 6 : 3;
    loop = Loop.GENERAL;
    sampleBias = 0;
  }

  private PolicyType(PolicyType type, double cost, Loop loop, double sampleBias) {
    this.sampleBias = sampleBias;
    name = type.name;
    summary = type.summary;
    source = type.source;
    needs = type.needs;
    factory = type.factory;
    parameters = type.parameters;
    this.cost = cost;
    this.loop = loop;
  }

  /** The same with another {@link #cost}. */
  @Internal
  public PolicyType costing(double times) {
    return new PolicyType(this, times, loop, sampleBias);
  }

  @Internal
  public PolicyType servedBy(Loop fastLoop) {
    return new PolicyType(this, cost, fastLoop, sampleBias);
  }

  @Internal
  public PolicyType biasedInSamples(double by) {
    return new PolicyType(this, cost, loop, by);
  }

  /** How far off its miss ratio is on any sample of objects, if a small cache behaves otherwise. */
  @Internal
  public double sampleBias() {
    return sampleBias;
  }

  /** About its time for a request, as a multiple of LRU's. It only orders and packs tasks. */
  @Internal
  public double cost() {
    return cost;
  }

  @Internal
  public Loop loop() {
    return loop;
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
