package dev.playhead.media.learn;

import dev.playhead.media.KeyProof;
import dev.playhead.media.Target;
import dev.playhead.media.TokenFolder;
import dev.playhead.media.Urls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proposes the parts of URLs that may be tokens or aliases. Their names go into configurations, so
 * only plain words qualify.
 */
final class KeyCandidates {
  private static final int MOST_OF_A_KIND = 16;
  private static final Pattern WORD = Pattern.compile("[A-Za-z0-9][\\w-]{0,39}");

  /** Such a name often says who asks, but may as well say which lecture. */
  private static final Pattern DOUBTFUL_NAME = Pattern.compile("(?i).*session.*|sid|device_?id");

  private KeyCandidates() {}

  static List<KeyProof.Part> of(List<KeyedRequest> requests, String mainHost) {
    return Stream.of(parameters(requests), folders(requests), hosts(requests, mainHost))
        .flatMap(parts -> parts.limit(MOST_OF_A_KIND))
        .toList();
  }

  /** The most frequent first. */
  static Stream<String> byFrequency(Stream<String> names) {
    return names
        .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey);
  }

  private static Stream<KeyProof.Part> parameters(List<KeyedRequest> requests) {
    return byFrequency(
            requests.stream()
                .flatMap(
                    request ->
                        request.parameters().entrySet().stream()
                            .filter(
                                pair ->
                                    isWellKnown(pair.getKey())
                                        || request.isReadAsToken(pair.getValue()))
                            .map(Map.Entry::getKey)))
        .filter(name -> WORD.matcher(name).matches())
        .map(
            name ->
                new KeyProof.Part(
                    isWellKnown(name) && !DOUBTFUL_NAME.matcher(name).matches()
                        ? KeyProof.Kind.NAMED_PARAMETER
                        : KeyProof.Kind.PARAMETER,
                    name,
                    null,
                    KeyProof.Evidence.NONE));
  }

  private static boolean isWellKnown(String parameter) {
    return parameter.equals("CMCD") || Target.isTokenName(parameter);
  }

  /** One for each place in paths of one depth. */
  private static Stream<KeyProof.Part> folders(List<KeyedRequest> requests) {
    Map<Place, List<List<String>>> paths =
        new TreeMap<>(Comparator.comparingInt(Place::slot).thenComparingInt(Place::after));
    Pattern allowed =
        Pattern.compile(TokenFolder.characters(false) + "{" + TokenFolder.SHORTEST + ",}");
    for (KeyedRequest request : requests) {
      List<String> slots = request.slots();
      for (int slot = 0; slot < slots.size() - 1; slot++) {
        String folder = slots.get(slot);
        if ((request.isReadAsToken(folder) || !Urls.pathTokens("/" + folder + "/").isEmpty())
            && allowed.matcher(folder).matches()) {
          paths
              .computeIfAbsent(
                  new Place(slot, slots.size() - slot - 1), unused -> new ArrayList<>())
              .add(slots);
        }
      }
    }
    return paths.entrySet().stream()
        .map(place -> shape(place.getKey(), place.getValue()))
        .map(
            folder ->
                new KeyProof.Part(
                    KeyProof.Kind.FOLDER, folder.describe(), folder, KeyProof.Evidence.NONE));
  }

  private record Place(int slot, int after) {}

  private static TokenFolder shape(Place place, List<List<String>> paths) {
    List<String> tokens = paths.stream().map(slots -> slots.get(place.slot())).distinct().toList();
    IntSummaryStatistics lengths = tokens.stream().mapToInt(String::length).summaryStatistics();
    List<String> before =
        IntStream.range(0, place.slot())
            .mapToObj(slot -> paths.stream().map(slots -> slots.get(slot)).distinct().toList())
            .map(
                names ->
                    names.size() == 1 && WORD.matcher(names.get(0)).matches() ? names.get(0) : "")
            .toList();
    return new TokenFolder(
        before,
        place.after(),
        lengths.getMin(),
        lengths.getMin() == lengths.getMax(),
        tokens.stream()
            .allMatch(Pattern.compile(TokenFolder.characters(true) + "+").asMatchPredicate()));
  }

  private static Stream<KeyProof.Part> hosts(List<KeyedRequest> requests, String mainHost) {
    return byFrequency(requests.stream().map(request -> request.request().host()))
        .filter(
            host -> !host.equals(mainHost) && Urls.isPlainHost(host) && Urls.isPlainHost(mainHost))
        .map(host -> new KeyProof.Part(KeyProof.Kind.HOST, host, null, KeyProof.Evidence.NONE));
  }
}
