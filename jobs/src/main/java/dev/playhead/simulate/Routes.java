package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.replay.requests.Span;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.CacheAssignment;
import dev.playhead.workspace.traces.CacheLoads;
import dev.playhead.workspace.traces.Keying;
import dev.playhead.workspace.traces.ObjectFilter;
import dev.playhead.workspace.traces.Selection;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the bytes travel in a fleet, as shares of all that viewers get. A viewer comes to the same
 * edge in every layout. Where the edges divide the objects, that edge gets each from its owner.
 *
 * @param busiestEdge what the busiest edge sends to viewers
 * @param betweenEdges under hashing, what comes from another edge than the viewer's
 * @param busiestHashed what the busiest edge then sends, to viewers and to other edges
 * @param largestOwner the edge that owns the most of what is asked for
 */
@Internal
public record Routes(
    double busiestEdge, double betweenEdges, double busiestHashed, String largestOwner) {
  private static final String JOINT = "\n";

  /** Names a span's edge and its owner together. */
  private record Both(CacheAssignment edges, CacheAssignment owners) implements CacheAssignment {
    @Override
    public void assign(Span span, @Nullable String server, Consumer<String> caches) {
      edges.assign(
          span,
          server,
          edge -> owners.assign(span, server, owner -> caches.accept(edge + JOINT + owner)));
    }
  }

  /** For edges whose addresses are not known. */
  public static List<String> namesOf(int edges) {
    return IntStream.rangeClosed(1, edges).mapToObj(number -> "edge" + number).toList();
  }

  /**
   * The context has the partitioning of the separate edges, and {@code hashed} is the text of the
   * other. The edges in the order of their names are its owners in turn.
   */
  public static Routes of(Context context, Workspace workspace, String hashed, Totals totals)
      throws IOException {
    Scenario scenario = Scenario.of(context.settings());
    Partitioning.ByHash hash = Partitioning.ByHash.parse(hashed);
    Selection selection =
        new Selection(
            new Both(scenario.partitioning().assignment(), hash),
            scenario.period(),
            Keying.OBJECTS,
            Set.of(),
            ObjectFilter.ALL);
    Map<String, Long> loads = CacheLoads.of(context, workspace, selection, totals).bytes();
    List<String> owners = hash.ring().servers;
    List<String> edges =
        loads.keySet().stream()
            .map(route -> route.substring(0, route.lastIndexOf(JOINT)))
            .distinct()
            .sorted()
            .toList();
    Map<String, Long> toViewers = new TreeMap<>();
    Map<String, Long> sent = new TreeMap<>();
    Map<String, Long> owned = new TreeMap<>();
    loads.forEach(
        (route, bytes) -> {
          int joint = route.lastIndexOf(JOINT);
          String edge =
              owners.get(
                  Collections.binarySearch(edges, route.substring(0, joint)) % owners.size());
          String owner = route.substring(joint + 1);
          toViewers.merge(edge, bytes, Long::sum);
          owned.merge(owner, bytes, Long::sum);
          sent.merge(edge, bytes, Long::sum);
          sent.merge(owner, owner.equals(edge) ? 0 : bytes, Long::sum);
        });
    double all = sum(toViewers);
    return new Routes(
        Collections.max(toViewers.values()) / all,
        sum(sent) / all - 1,
        Collections.max(sent.values()) / all,
        Collections.max(owned.entrySet(), Map.Entry.comparingByValue()).getKey());
  }

  private static double sum(Map<String, Long> bytes) {
    return bytes.values().stream().mapToDouble(Long::doubleValue).sum();
  }
}
