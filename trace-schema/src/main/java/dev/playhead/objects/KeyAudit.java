package dev.playhead.objects;

import static java.util.stream.Collectors.groupingBy;

import dev.playhead.objects.KeyProof.Evidence;
import dev.playhead.objects.KeyProof.Kind;
import dev.playhead.objects.KeyProof.Part;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Sizes;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What some whole series of a {@link KeyTrial}'s sightings show. Audits of other series add up.
 *
 * <p>A part is a token if a file has the same size under several of its values. Unless it has a
 * name such as {@code token}, each value must also be one client's or one session's alone, or a
 * time of expiry. Two hosts are aliases if their common files have the same sizes.
 */
public final class KeyAudit implements Serializable {
  private static final long serialVersionUID = 1;

  /** Each host is compared with so many others, which bounds the pairs. */
  private static final int MOST_PARTNERS = 4;

  /**
   * Anything smaller, with a name that is not that of media, may be an answer made for one viewer.
   */
  private static final int LEAST_DOUBTFUL_BYTES = 20_000;

  private final Map<Integer, Evidence> tokens = new HashMap<>();
  private final Map<HostPair, Evidence> hosts = new HashMap<>();
  private final FileFacts files = new FileFacts();

  private record HostPair(int host, int earlier) implements Serializable {}

  public static KeyAudit of(Sightings sightings, KeyProof proof, Set<Integer> tried) {
    KeyAudit audit = new KeyAudit();
    audit.weigh(sightings.list(), proof, tried, 1);
    return audit;
  }

  /** What the fresh sightings add to the stored ones, which then hold them too. */
  public static KeyAudit ofAppend(
      Sightings stored, Sightings fresh, KeyProof proof, Set<Integer> tried) {
    KeyAudit audit = new KeyAudit();
    IntSet touched = new IntOpenHashSet();
    fresh.list().forEach(seen -> touched.add(ObjectKeys.series(seen.key())));
    Supplier<List<Sighting>> affected =
        () ->
            IntStream.range(0, stored.size())
                .mapToObj(stored::get)
                .filter(seen -> touched.contains(ObjectKeys.series(seen.key())))
                .collect(Collectors.toCollection(ArrayList::new));
    audit.weigh(affected.get(), proof, tried, -1);
    stored.add(fresh);
    audit.weigh(affected.get(), proof, tried, 1);
    return audit;
  }

  public void add(KeyAudit other) {
    other.tokens.forEach((part, evidence) -> tokens.merge(part, evidence, Evidence::plus));
    other.hosts.forEach((pair, evidence) -> hosts.merge(pair, evidence, Evidence::plus));
    files.add(other.files);
  }

  /** The verdict on a log that fits in memory. */
  public static Verdict judge(List<HttpRequest> requests, RequestSample sample) {
    KeyProof proposed =
        KeyCandidates.propose(
            sample,
            requests.stream()
                .filter(request -> request.form().purpose().mayBeMedia())
                .collect(
                    groupingBy(
                        (HttpRequest request) -> request.form().host(), Collectors.counting())),
            KeyProof.NONE);
    return judge(
        proposed,
        tried -> {
          KeyTrial trial = new KeyTrial(proposed, tried);
          requests.forEach(trial);
          return of(trial.take(), proposed, tried);
        });
  }

  /**
   * Tries all tokens of the proof together. One that selects content makes different files look
   * like one, which spoils the evidence for the others. So the worst is set aside, and the rest are
   * tried again. If another then fails too, the first gets a second trial without that one.
   */
  public static Verdict judge(KeyProof proposed, Function<Set<Integer>, KeyAudit> trial) {
    KeyProof proof = proposed;
    Set<Integer> tried =
        IntStream.range(0, proof.parts().size())
            .filter(
                place ->
                    proposed.parts().get(place).kind() != Kind.HOST
                        && !isSettledAgainst(proposed.parts().get(place)))
            .boxed()
            .collect(Collectors.toCollection(TreeSet::new));
    Set<Integer> setAside = new HashSet<>();
    Optional<Integer> waiting = Optional.empty();
    while (true) {
      KeyAudit audit = trial.apply(new TreeSet<>(tried));
      KeyProof weighed = audit.addTo(proof, tried);
      Optional<Integer> worst =
          tried.stream()
              .filter(place -> weighed.parts().get(place).selectsContent())
              .min(
                  Comparator.comparingDouble(
                      place -> agreement(weighed.parts().get(place).evidence())));
      if (worst.isEmpty()) {
        return new Verdict(audit.withHosts(weighed), tried, audit.files);
      }
      proof = audit.addTo(proof, Set.of(worst.get()));
      tried.remove(worst.get());
      if (waiting.isPresent()) {
        proof = proof.with(waiting.get(), proposed.parts().get(waiting.get()));
        tried.add(waiting.get());
      }
      waiting = worst.filter(setAside::add);
    }
  }

  /**
   * The proof, and what the last trial showed of single files, whose keys lack the parts in {@code
   * tried}.
   */
  public record Verdict(KeyProof proof, Set<Integer> tried, FileFacts files)
      implements Serializable {}

  /** A few files may have been aborted, so such a part gets another trial. */
  private static boolean isSettledAgainst(Part part) {
    return part.selectsContent()
        && Math.max(part.evidence().compared(), part.evidence().holders()) >= 100;
  }

  private static double agreement(Evidence evidence) {
    return (1.0 + evidence.agreeing()) / (1 + evidence.compared())
        - (evidence.areValuesShared() ? 1 : 0);
  }

  private KeyProof addTo(KeyProof proof, Set<Integer> places) {
    KeyProof sum = proof;
    for (int place : places) {
      sum =
          sum.with(place, proof.parts().get(place).plus(tokens.getOrDefault(place, Evidence.NONE)));
    }
    return sum;
  }

  /** Every host has a verdict against the main one, and against those with which it shares most. */
  private KeyProof withHosts(KeyProof proof) {
    Map<List<?>, Part> parts = new LinkedHashMap<>();
    proof.parts().forEach(part -> parts.put(part.identity(), part));
    Map<Integer, List<HostPair>> byHost =
        hosts.keySet().stream().collect(groupingBy(HostPair::host));
    for (int host = 1; host < proof.hosts().size(); host++) {
      Stream<HostPair> partners =
          byHost.getOrDefault(host, List.of()).stream()
              .sorted(
                  Comparator.<HostPair>comparingLong(pair -> -evidence(pair).compared())
                      .thenComparingInt(HostPair::earlier))
              .limit(MOST_PARTNERS);
      Stream.concat(Stream.of(new HostPair(host, 0)), partners)
          .distinct()
          .forEach(
              pair -> {
                Part part =
                    new Part(
                        Kind.HOST,
                        proof.hosts().get(pair.host()),
                        null,
                        null,
                        null,
                        pair.earlier() == 0 ? null : proof.hosts().get(pair.earlier()),
                        evidence(pair));
                parts.merge(part.identity(), part, (known, added) -> known.plus(added.evidence()));
              });
    }
    return new KeyProof(
        List.copyOf(parts.values()),
        proof.mainHost(),
        proof.hosts(),
        proof.revoked(),
        proof.revised());
  }

  private Evidence evidence(HostPair pair) {
    return hosts.getOrDefault(pair, Evidence.NONE);
  }

  /** Adds the sightings' evidence, or with a {@code sign} of -1 takes it away. */
  private void weigh(List<Sighting> sightings, KeyProof proof, Set<Integer> tried, int sign) {
    sightings.sort(Sighting::compare);
    for (List<Sighting> series :
        Sighting.groups(sightings, seen -> ObjectKeys.series(seen.key()))) {
      List<List<Sighting>> ranges = new ArrayList<>();
      for (List<Sighting> file : Sighting.groups(series, Sighting::key)) {
        if (file.get(0).offset() == KeyTrial.HOLDER) {
          count(
              tokens,
              (int) file.get(0).variant(),
              new Evidence(0, 0, 0, 0, 1, holders(file)),
              sign);
        } else {
          ranges.addAll(Sighting.groups(file, Sighting::offset));
        }
      }
      if (sign > 0) {
        files.note(ranges);
      }
      for (int at = 0; at < ranges.size(); at++) {
        Sighting largest = ranges.get(at).get(0);
        if ((largest.any() & Spelling.DOUBTFUL_AND_SMALL) == 0
            || largest.bytes() == 0
            || largest.bytes() >= LEAST_DOUBTFUL_BYTES) {
          // Where files are all of one size, equal sizes say nothing.
          boolean telling =
              largest.bytes() > 0
                  && !hasSize(ranges, at - 1, largest)
                  && !hasSize(ranges, at + 1, largest);
          weighFile(ranges.get(at), telling, proof, tried, sign);
        }
      }
    }
  }

  /**
   * How many viewers have a value. Its clients are one whose address changes, if they follow each
   * other without a long silence and ask for different files.
   */
  private static long holders(List<Sighting> ofValue) {
    long clients = ofValue.stream().mapToLong(Sighting::number).distinct().count();
    // The sightings that an earlier release kept have no times.
    if (clients == 1 || ofValue.get(0).lastMicros() == 0) {
      return clients;
    }
    List<Sighting> noted = ofValue.stream().filter(seen -> seen.bytes() > 0).toList();

    // One viewer may go back and fetch some again.
    long ofAFile =
        Math.round(
            (double) noted.size()
                / Math.max(1, noted.stream().mapToLong(Sighting::bytes).distinct().count()));
    long sessions = 0;
    long untilMicros = Long.MIN_VALUE;
    for (Sighting seen :
        ofValue.stream().sorted(Comparator.comparingLong(Sighting::firstMicros)).toList()) {
      sessions += seen.firstMicros() > untilMicros ? 1 : 0;
      untilMicros =
          Math.max(untilMicros, seen.lastMicros() + Micros.of(KeyProof.SESSION_SILENCE_SECONDS));
    }
    return Math.min(clients, Math.max(ofAFile, sessions));
  }

  private static boolean hasSize(List<List<Sighting>> files, int at, Sighting like) {
    return at >= 0 && at < files.size() && files.get(at).get(0).bytes() == like.bytes();
  }

  private void weighFile(
      List<Sighting> file, boolean telling, KeyProof proof, Set<Integer> tried, int sign) {
    List<List<Sighting>> byHost =
        isOfOneHost(file)
            ? List.of(file)
            : List.copyOf(
                file.stream()
                    .collect(groupingBy(Sighting::variant, TreeMap::new, Collectors.toList()))
                    .values());
    List<List<Sighting>> sizes = byHost.stream().map(Sighting::bySize).toList();
    for (int host = 0; host < sizes.size(); host++) {
      for (int part : tried) {
        boolean named = proof.parts().get(part).kind().isNamed();
        count(
            tokens,
            part,
            ofToken(sizes.get(host), Spelling.mask(part), telling || named, named),
            sign);
      }
      for (List<Sighting> earlier : sizes.subList(0, Math.min(host, MOST_PARTNERS))) {
        Sighting atHost = sizes.get(host).get(0);
        if (earlier.get(0).variant() >= 0) {
          count(
              hosts,
              new HostPair((int) atHost.variant(), (int) earlier.get(0).variant()),
              ofHosts(atHost, earlier.get(0), telling),
              sign);
        }
      }
    }
  }

  private static boolean isOfOneHost(List<Sighting> file) {
    return file.size() == 1
        || file.stream().allMatch(seen -> seen.variant() == file.get(0).variant());
  }

  private static Evidence ofToken(List<Sighting> sizes, long mask, boolean telling, boolean named) {
    Sighting whole = sizes.get(0);
    Sighting all = whole;
    boolean conflicts = false;
    boolean contradicts = false;
    for (Sighting smaller : sizes.subList(1, sizes.size())) {
      all = all.plus(smaller);
      boolean inTurns =
          smaller.isRepeated()
              && smaller.firstMicros() < whole.lastMicros()
              && whole.firstMicros() < smaller.lastMicros();
      conflicts |= inTurns;
      contradicts |= smaller.isRepeated() && (Spelling.apart(smaller, whole) & mask) != 0;
    }
    // Of many files, two may be the largest by chance.
    boolean agrees = whole.varies(mask) && (named || 4 * whole.requests() >= all.requests());
    // Ranges with one start may have different ends.
    boolean ranged = whole.offset() != Sighting.WHOLE;
    if (!all.varies(mask) || (agrees ? !telling : ranged)) {
      return Evidence.NONE;
    }
    return new Evidence(
        1, agrees ? 1 : 0, conflicts && !ranged ? 1 : 0, contradicts && !ranged ? 1 : 0, 0, 0);
  }

  /** Each is the largest that its host sent. */
  private static Evidence ofHosts(Sighting one, Sighting other, boolean telling) {
    boolean agrees = Math.abs(one.bytes() - other.bytes()) <= Sizes.HEADER_BYTES;
    if (one.bytes() == 0
        || other.bytes() == 0
        || (agrees ? !telling : one.offset() != Sighting.WHOLE)) {
      return Evidence.NONE;
    }
    Sighting smaller = one.bytes() < other.bytes() ? one : other;
    return new Evidence(1, agrees ? 1 : 0, 0, !agrees && smaller.isRepeated() ? 1 : 0, 0, 0);
  }

  private static <K> void count(Map<K, Evidence> counts, K subject, Evidence found, int sign) {
    if (!found.equals(Evidence.NONE)) {
      counts.put(subject, counts.getOrDefault(subject, Evidence.NONE).plus(found, sign));
    }
  }
}
