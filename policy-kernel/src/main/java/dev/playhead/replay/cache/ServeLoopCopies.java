package dev.playhead.replay.cache;

import static java.util.Objects.requireNonNull;

import dev.playhead.policy.Policy;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;

/**
 * Gives each class of policy its own copy of {@link ServeLoop}. The JIT compiler inlines a call
 * only where it has seen one or two receivers, and an executor runs dozens of policies.
 */
final class ServeLoopCopies {
  private static final ClassValue<Constructor<?>> COPIES =
      new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> policy) {
          try (InputStream code =
              requireNonNull(ServeLoop.class.getResourceAsStream("ServeLoop.class"))) {
            return MethodHandles.lookup()
                .defineHiddenClass(code.readAllBytes(), true)
                .lookupClass()
                .getDeclaredConstructor(CachedBlocks.class, Policy.class);
          } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot copy the request loop", e);
          }
        }
      };

  private ServeLoopCopies() {}

  static BatchLoop create(CachedBlocks store, Policy policy) {
    try {
      return (BatchLoop) COPIES.get(policy.getClass()).newInstance(store, policy);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot start the request loop", e);
    }
  }
}
