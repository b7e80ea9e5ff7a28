package dev.playhead.calibrate;

import dev.playhead.policy.registry.PolicySpec;
import java.io.Serializable;

/** A server's settings at a size. {@code policy} is as {@link PolicySpec#toString} writes it. */
record Guess(String policy, long bytes) implements Serializable {
  PolicySpec settings() {
    return PolicySpec.parse(policy);
  }

  Guess with(String setting, String value) {
    return new Guess(settings().with(setting, value).toString(), bytes);
  }

  Guess at(long size) {
    return new Guess(policy, size);
  }
}
