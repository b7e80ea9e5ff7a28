package dev.playhead.media.learn;

import static java.util.stream.Collectors.groupingBy;

import dev.playhead.media.KeyProof;
import dev.playhead.media.KeyProof.Evidence;
import dev.playhead.media.KeyProof.Kind;
import dev.playhead.media.KeyProof.Part;
import dev.playhead.media.KeyRule;
import dev.playhead.media.RequestNamer;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tests which parts of URLs a cache may leave out of its key. It takes the candidates out, and then
 * compares the requests that have become equal. Those are called a file here.
 *
 * <p>A part is a token if a file has the same size under several of its values. Unless it has a
 * name such as {@code token}, each value must also be one client's alone, or a time of expiry.
 */
public final class KeyAudit {
  private static final Pattern UNIX_TIME = Pattern.compile("1\\d{9}(\\d{3})?");

  /** Fewer values than this may each have had one viewer by chance. */
  private static final int LEAST_PERSONAL_VALUES = 4;

  /** A viewer whose address changes brings a token to a second client, but hardly to a third. */
  private static final int SHARING_CLIENTS = 3;

  private KeyAudit() {}

  /** Adds the sample's evidence to the earlier. */
  public static KeyProof audit(RequestSample sample, RequestNamer namer, KeyProof earlier) {
    List<KeyedRequest> requests =
        RequestSample.inOrder(sample.requests()).stream()
            .flatMap(request -> ofMedia(request, namer))
            .toList();
    String mainHost =
        !earlier.mainHost().isEmpty()
            ? earlier.mainHost()
            : KeyCandidates.byFrequency(requests.stream().map(request -> request.request().host()))
                .findFirst()
                .orElse("");
    List<Part> parts = new ArrayList<>(earlier.parts());
    KeyCandidates.of(requests, mainHost).stream()
        .filter(part -> earlier.parts().stream().noneMatch(known -> isSame(known, part)))
        .forEach(parts::add);

    List<Part> tokens =
        parts.stream()
            .filter(
                part ->
                    part.kind() != Kind.HOST && (part.proved() || behavesAsToken(part, requests)))
            .toList();
    Collection<List<KeyedRequest>> files = files(requests, KeyProof.ruleOf(tokens, mainHost), true);
    parts.replaceAll(part -> tokens.contains(part) ? part.plus(evidence(part, files)) : part);

    Collection<List<KeyedRequest>> onAnyHost =
        files(
            requests,
            KeyProof.ruleOf(parts.stream().filter(Part::proved).toList(), mainHost),
            false);
    parts.replaceAll(
        part -> part.kind() == Kind.HOST ? part.plus(ofAlias(part, mainHost, onAnyHost)) : part);

    // The earlier parts kept their places.
    List<Part> overturned =
        IntStream.range(0, earlier.parts().size())
            .filter(place -> earlier.parts().get(place).proved() != parts.get(place).proved())
            .mapToObj(parts::get)
            .toList();
    return new KeyProof(
        List.copyOf(parts),
        mainHost,
        earlier.revoked() || overturned.stream().anyMatch(part -> !part.proved()),
        earlier.revised() || !overturned.isEmpty());
  }

  /** A 304 has no size to compare. */
  private static Stream<KeyedRequest> ofMedia(HttpRequest request, RequestNamer namer) {
    try {
      return Stream.ofNullable(request.status() == 304 ? null : namer.name(request))
          .map(named -> KeyedRequest.of(request, named));
    } catch (BadLine e) {
      return Stream.empty();
    }
  }

  private static boolean isSame(Part one, Part other) {
    return one.kind() == other.kind() && one.name().equals(other.name());
  }

  private static boolean behavesAsToken(Part part, List<KeyedRequest> requests) {
    List<KeyedRequest> having =
        requests.stream().filter(request -> !request.value(part).isEmpty()).toList();
    long values = distinct(having, request -> request.value(part));
    return part.kind() == Kind.NAMED_PARAMETER
        || areTimes(part, having)
        || (values >= LEAST_PERSONAL_VALUES
            && distinct(having, request -> List.of(request.client(), request.value(part)))
                <= 1.25 * values);
  }

  private static boolean areTimes(Part part, List<KeyedRequest> requests) {
    return requests.stream()
        .map(request -> request.value(part))
        .allMatch(UNIX_TIME.asMatchPredicate());
  }

  /** Each file's requests stay in order of time. */
  private static Collection<List<KeyedRequest>> files(
      List<KeyedRequest> requests, KeyRule rule, boolean byHost) {
    UnaryOperator<String> key = rule.keyMaker();
    return requests.stream()
        .collect(
            groupingBy(
                request ->
                    Arrays.asList(
                        byHost ? request.request().host() : "",
                        key.apply(request.target()),
                        request.request().status(),
                        request.request().rangeStart())))
        .values();
  }

  /** Equal sizes say nothing about two hosts if their files are all of a size or two. */
  private static Evidence ofAlias(
      Part host, String mainHost, Collection<List<KeyedRequest>> files) {
    List<String> pair = List.of(mainHost, host.name());
    List<List<KeyedRequest>> shared =
        files.stream()
            .map(
                file ->
                    file.stream().filter(request -> pair.contains(request.value(host))).toList())
            .filter(file -> distinct(file, request -> request.value(host)) == 2)
            .toList();
    Evidence found = evidence(host, shared);
    return distinct(shared, KeyAudit::wholeSize) > 2 || found.agreeing() < found.compared()
        ? found
        : Evidence.NONE;
  }

  private static Evidence evidence(Part part, Collection<List<KeyedRequest>> files) {
    return files.stream()
        .filter(file -> distinct(file, request -> request.value(part)) > 1)
        .map(
            file ->
                new Evidence(
                    1,
                    agrees(part, file) ? 1 : 0,
                    conflicts(file) ? 1 : 0,
                    contradicts(part, file) ? 1 : 0))
        .reduce(Evidence.NONE, Evidence::plus);
  }

  /** In a log without sizes, only a well-known name is enough. */
  private static boolean agrees(Part part, List<KeyedRequest> file) {
    long size = wholeSize(file);
    return (size > 0 || part.kind() == Kind.NAMED_PARAMETER)
        && distinct(ofSize(file, size), request -> request.value(part)) > 1;
  }

  /** Ranges with one start may have different ends, so only whole files count. */
  private static boolean conflicts(List<KeyedRequest> file) {
    long size = wholeSize(file);
    List<KeyedRequest> whole = ofSize(file, size);
    List<KeyedRequest> smaller =
        file.stream().filter(request -> request.size() > 0 && !hasSize(request, size)).toList();
    return file.get(0).request().status() != 206
        && smaller.stream()
            .map(KeyedRequest::size)
            .distinct()
            .map(other -> ofSize(smaller, other))
            .anyMatch(
                same -> same.size() > 1 && start(same) < end(whole) && start(whole) < end(same));
  }

  /**
   * The values name other titles or segments, or one has a size of its own for several clients, or
   * two of what should be personal values are common to many.
   */
  private static boolean contradicts(Part part, List<KeyedRequest> file) {
    // One tenant among the hosts makes every host a part of the titles.
    if (part.kind() != Kind.HOST && distinct(file, KeyedRequest::content) > 1) {
      return true;
    }
    if (areTimes(part, file)) {
      return false;
    }
    long size = wholeSize(file);
    Collection<List<KeyedRequest>> byValue =
        file.stream()
            .filter(request -> !request.value(part).isEmpty())
            .collect(groupingBy(request -> request.value(part)))
            .values();
    boolean personal = part.kind() == Kind.PARAMETER || part.kind() == Kind.FOLDER;
    return byValue.stream().anyMatch(same -> hasOtherSize(same, size))
        || (personal
            && byValue.stream()
                    .filter(same -> distinct(same, KeyedRequest::client) >= SHARING_CLIENTS)
                    .count()
                > 1);
  }

  private static boolean hasOtherSize(List<KeyedRequest> requests, long usual) {
    long size = wholeSize(requests);
    return size > 0
        && usual - size > Sizes.HEADER_BYTES
        && distinct(ofSize(requests, size), KeyedRequest::client) > 1;
  }

  /** The largest response, since a transfer may be aborted. */
  private static long wholeSize(List<KeyedRequest> requests) {
    return requests.stream().mapToLong(KeyedRequest::size).max().orElse(0);
  }

  private static List<KeyedRequest> ofSize(List<KeyedRequest> requests, long size) {
    return requests.stream().filter(request -> hasSize(request, size)).toList();
  }

  private static boolean hasSize(KeyedRequest request, long size) {
    return Math.abs(request.size() - size) <= Sizes.HEADER_BYTES;
  }

  private static long start(List<KeyedRequest> requests) {
    return requests.get(0).request().startMicros();
  }

  private static long end(List<KeyedRequest> requests) {
    return requests.get(requests.size() - 1).request().startMicros();
  }

  private static <T> long distinct(List<T> items, Function<T, ?> trait) {
    return items.stream().map(trait).distinct().count();
  }
}
