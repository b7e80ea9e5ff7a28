package dev.playhead.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * Consistent hashing as nginx's {@code hash ... consistent} does it. Each server has 160 points on
 * a ring of 32 bits, and owns the keys up to each. So a server that goes takes only its own keys
 * with it.
 */
final class HashRing implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int POINTS = 160;
  private static final Pattern WITH_PORT = Pattern.compile("(.*):(\\d*)");

  /** As they stand in the upstream block, which decides their points. */
  final List<String> servers;

  private final TreeMap<Long, String> owners = new TreeMap<>();

  HashRing(List<String> servers) {
    this.servers = List.copyOf(servers);
    for (String server : servers) {
      Matcher address = WITH_PORT.matcher(server);
      byte[] name =
          (address.matches() ? address.group(1) + '\0' + address.group(2) : server + '\0')
              .getBytes(UTF_8);
      long point = 0;
      for (int i = 0; i < POINTS; i++) {
        point =
            checksum(
                ByteBuffer.allocate(name.length + Integer.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(name)
                    .putInt((int) point)
                    .array());
        owners.putIfAbsent(point, server);
      }
    }
  }

  String owner(String key) {
    return ownerAt(checksum(key.getBytes(UTF_8)));
  }

  /**
   * For a key of which only a well-mixed digest is known. Each server still gets its true share.
   */
  String owner(long digest) {
    return ownerAt(digest >>> Integer.SIZE);
  }

  private String ownerAt(long place) {
    Map.Entry<Long, String> next = owners.ceilingEntry(place);
    return (next != null ? next : owners.firstEntry()).getValue();
  }

  private static long checksum(byte[] bytes) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    return checksum.getValue();
  }

  @Override
  public String toString() {
    return String.join("+", servers);
  }
}
