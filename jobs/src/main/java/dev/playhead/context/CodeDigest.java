package dev.playhead.context;

import dev.playhead.api.Internal;
import dev.playhead.policy.Policy;
import dev.playhead.trace.Event;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.commons.io.function.Uncheck;

/**
 * Tells one build of a jar or folder of classes from another, so that no cache outlives its code.
 */
@Internal
public final class CodeDigest {
  private static final Map<ProtectionDomain, String> DIGESTS =
      Collections.synchronizedMap(new java.util.WeakHashMap<>());

  private CodeDigest() {}

  /** Of Playhead's three modules. */
  public static String ofPlayhead() {
    return of(Event.class) + of(Policy.class) + of(CodeDigest.class);
  }

  /** Of the jar or folder that holds the class. */
  public static String of(Class<?> type) {
    return DIGESTS.computeIfAbsent(type.getProtectionDomain(), CodeDigest::digest);
  }

  private static String digest(ProtectionDomain domain) {
    try (Stream<java.nio.file.Path> files =
        Files.walk(Paths.get(domain.getCodeSource().getLocation().toURI()))) {
      CRC32 digest = new CRC32();
      files
          .filter(Files::isRegularFile)
          .sorted()
          .forEach(file -> digest.update(Uncheck.get(() -> Files.readAllBytes(file))));
      return Long.toHexString(digest.getValue());
    } catch (IOException | URISyntaxException | RuntimeException e) {
      // Code that cannot be told apart is never trusted again.
      return UUID.randomUUID().toString();
    }
  }
}
