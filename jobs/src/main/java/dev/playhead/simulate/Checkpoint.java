package dev.playhead.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.context.CodeDigest;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.UUID;

/**
 * Where tasks keep a simulation's rows, and the outcomes of its partitions until those are added
 * up.
 */
record Checkpoint(Location file, String policy, String size, double portion)
    implements Serializable {
  /**
   * The name stands for all that goes into the rows: {@code shared}, the simulation and the code.
   */
  static Checkpoint of(Location folder, String shared, SimulationSpec spec) {
    String identity =
        String.join(
            "\n",
            shared,
            spec.policy().name(),
            spec.policy().parameters(),
            spec.policy().toString(),
            spec.size().text(),
            Double.toString(spec.portion()),
            CodeDigest.ofPlayhead(),
            CodeDigest.of(spec.policy().type().factory().getClass()));
    return new Checkpoint(
        folder.child(UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)) + ".json"),
        spec.policy().toString(),
        spec.size().text(),
        spec.portion());
  }

  SimulationSpec spec() {
    return new SimulationSpec(PolicySpec.parse(policy), CacheSize.parse(size), portion);
  }

  /** Empty also if a power cut has damaged the file. The simulation then runs again. */
  Optional<SimulationRows> find() throws IOException {
    return JsonFiles.find(file, SimulationRows.class);
  }

  void save(SimulationRows rows) throws IOException {
    JsonFiles.write(file, rows);
  }

  Location partitions() {
    return file.parent().child(file.name() + ".partitions");
  }
}
