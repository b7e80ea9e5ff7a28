package dev.playhead.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.commons.io.function.Uncheck;

/** Finished cells, each in a file named for all that went into it: input, settings and code. */
final class Checkpoints {
  private final Location folder;
  private final String shared;
  private final Map<ProtectionDomain, String> codeDigests = new HashMap<>();

  Checkpoints(Location folder, String shared) {
    this.folder = folder;
    this.shared = shared + codeDigest(Simulation.class) + codeDigest(Checkpoints.class);
  }

  Optional<SimulationRows> find(SimulationSpec cell) throws IOException {
    Location file = file(cell);
    try {
      return file.exists()
          ? Optional.of(JsonFiles.read(file, SimulationRows.class))
          : Optional.empty();
    } catch (JsonProcessingException e) {
      // A power cut can leave an empty file. The cell simply runs again.
      return Optional.empty();
    }
  }

  void save(SimulationSpec cell, SimulationRows rows) throws IOException {
    file(cell).write(JsonFiles.MAPPER.writeValueAsBytes(rows));
  }

  private Location file(SimulationSpec cell) {
    String identity =
        String.join(
            "\n",
            shared,
            cell.policy().name(),
            cell.policy().parameters(),
            cell.size().text(),
            Double.toString(cell.portion()),
            codeDigest(cell.policy().type().factory().getClass()));
    return folder.child(UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)) + ".json");
  }

  /** Tells one build of the jar or folder that holds the class from another. */
  private synchronized String codeDigest(Class<?> type) {
    return codeDigests.computeIfAbsent(
        type.getProtectionDomain(),
        domain -> {
          CodeSource source = domain.getCodeSource();
          try (Stream<java.nio.file.Path> files =
              Files.walk(Paths.get(source.getLocation().toURI()))) {
            CRC32 digest = new CRC32();
            files
                .filter(Files::isRegularFile)
                .sorted()
                .forEach(file -> digest.update(Uncheck.get(() -> Files.readAllBytes(file))));
            return Long.toHexString(digest.getValue());
          } catch (IOException | URISyntaxException | RuntimeException e) {
            // Code that cannot be told apart is never reused.
            return UUID.randomUUID().toString();
          }
        });
  }
}
