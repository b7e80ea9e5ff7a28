package dev.playhead.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The secret under which viewer ids are hashed. It is kept outside the workspace, which gets
 * shared.
 */
final class ViewerKey implements Serializable {
  static final ViewerKey NONE = new ViewerKey(new byte[0]);

  private static final long serialVersionUID = 1;
  private static final String ALGORITHM = "HmacSHA256";
  private static final String SEALED = "sealed:";
  private static final int HASH_BYTES = 10;
  private static final int MOST_REMEMBERED = 1 << 17;

  private final byte[] secret;

  private ViewerKey(byte[] secret) {
    this.secret = secret;
  }

  static ViewerKey find(Settings settings) {
    if (!settings.flag("ingest.hash-viewers")) {
      return NONE;
    }
    boolean named = settings.has("ingest.key-file");
    String variable = Objects.requireNonNullElse(System.getenv("PLAYHEAD_KEY"), "");
    if (!named && !variable.isEmpty()) {
      return new ViewerKey(variable.getBytes(UTF_8));
    }
    java.nio.file.Path file = named ? Paths.get(settings.text("ingest.key-file")) : defaultFile();
    try {
      if (!named && Files.notExists(file)) {
        create(file);
      }
      byte[] secret = new String(Files.readAllBytes(file), ISO_8859_1).strip().getBytes(ISO_8859_1);
      if (secret.length == 0) {
        throw new InputException(
            "The key file " + file + " is empty. Put a long random text in it.");
      }
      return new ViewerKey(secret);
    } catch (IOException e) {
      throw new InputException(
          "Cannot use the key file "
              + file
              + " ("
              + e
              + "). Name another with --key-file, or set PLAYHEAD_KEY.",
          e);
    }
  }

  String id() {
    return secret.length == 0 ? "none" : hasher().apply("").substring(0, 8);
  }

  /** Refuses a workspace that was ingested with another key. */
  void requireThatOf(Workspace workspace) throws IOException {
    if (!workspace.manifest().keyId().equals(id())) {
      throw new InputException(
          workspace.root()
              + " was ingested with another viewer key, or without one, so its viewers would not"
              + " match the new ones. Use the same --key-file, PLAYHEAD_KEY or --keep-ids as"
              + " then.");
    }
  }

  static boolean looksLikeHash(String id) {
    return id.matches("[0-9a-f]{" + 2 * HASH_BYTES + "}");
  }

  /** For one thread. */
  UnaryOperator<String> hasher() {
    if (secret.length == 0) {
      return UnaryOperator.identity();
    }
    Mac mac;
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(secret, ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java platform has " + ALGORITHM, e);
    }
    Map<String, String> remembered = new HashMap<>();
    Function<String, String> hash =
        id -> HexFormat.of().formatHex(mac.doFinal(id.getBytes(UTF_8)), 0, HASH_BYTES);
    return id -> {
      if (remembered.size() >= MOST_REMEMBERED) {
        remembered.clear();
      }
      return remembered.computeIfAbsent(id, hash);
    };
  }

  private static java.nio.file.Path defaultFile() {
    Map<String, String> environment = System.getenv();
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    return Paths.get(
        environment.getOrDefault("XDG_CONFIG_HOME", home + "/.config"), "playhead", "viewer.key");
  }

  private static void create(java.nio.file.Path file) throws IOException {
    byte[] secret = new byte[32];
    new SecureRandom().nextBytes(secret);
    // A temporary file is readable by its owner alone.
    java.nio.file.Path partial =
        Files.createTempFile(Files.createDirectories(file.getParent()), "viewer", ".tmp");
    try {
      Files.move(Files.writeString(partial, HexFormat.of().formatHex(secret) + "\n"), file);
    } catch (java.nio.file.FileAlreadyExistsException e) {
      Files.delete(partial);
    }
  }

  /**
   * A text that only this key gives back, and the same one each time. Without a key it is the text
   * itself.
   */
  String seal(String text) {
    if (secret.length == 0 || text.startsWith(SEALED)) {
      return text;
    }
    byte[] nonce = HexFormat.of().parseHex(hasher().apply(SEALED + text));
    return SEALED
        + HexFormat.of()
            .formatHex(
                ArrayUtils.addAll(nonce, crypt(Cipher.ENCRYPT_MODE, nonce, text.getBytes(UTF_8))));
  }

  String unseal(String text) {
    if (!text.startsWith(SEALED)) {
      return text;
    }
    byte[] bytes = HexFormat.of().parseHex(text.substring(SEALED.length()));
    return new String(
        crypt(
            Cipher.DECRYPT_MODE,
            Arrays.copyOf(bytes, HASH_BYTES),
            Arrays.copyOfRange(bytes, HASH_BYTES, bytes.length)),
        UTF_8);
  }

  private byte[] crypt(int mode, byte[] nonce, byte[] bytes) {
    try {
      Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
      cipher.init(
          mode,
          new SecretKeySpec(MessageDigest.getInstance("SHA-256").digest(secret), "AES"),
          new GCMParameterSpec(128, nonce));
      return cipher.doFinal(bytes);
    } catch (GeneralSecurityException e) {
      throw new InputException("A filter of clients in the workspace's manifest is damaged.", e);
    }
  }
}
