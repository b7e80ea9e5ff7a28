package dev.playhead.media.learn;

import dev.playhead.objects.KeyProof;
import dev.playhead.objects.Urls;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Follows sampled sessions from address to address, by their tokens. */
final class Roaming {
  private Roaming() {}

  /** The requests, in their order of time, with its token as the client of each such session. */
  static List<Sampled> follow(List<Sampled> requests) {
    List<List<Sampled>> shared =
        requests.stream()
            .filter(request -> !request.target().tokens().isEmpty())
            .collect(Collectors.groupingBy(request -> request.target().tokens()))
            .values()
            .stream()
            .filter(
                ofToken ->
                    ofToken.stream()
                        .anyMatch(request -> !request.client().equals(ofToken.get(0).client())))
            .toList();
    // A viewer who goes back fetches files again, so most have to tell for the rest.
    boolean roam = 2 * shared.stream().filter(Roaming::areOnePlayers).count() > shared.size();
    Set<String> roaming =
        shared.stream()
            .map(ofToken -> ofToken.get(0).target().tokens())
            .filter(token -> roam && Urls.isUnique(token))
            .collect(Collectors.toSet());
    return requests.stream()
        .map(
            request ->
                roaming.contains(request.target().tokens())
                    ? request.of(request.target().tokens())
                    : request)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Viewers who share a link come at their own times, or ask for the same files. */
  private static boolean areOnePlayers(List<Sampled> requests) {
    Set<String> files = new HashSet<>();
    Set<String> holders = new HashSet<>();
    for (int i = 0; i < requests.size(); i++) {
      Sampled request = requests.get(i);
      if (i > 0
          && request.seconds() - requests.get(i - 1).seconds() > KeyProof.SESSION_SILENCE_SECONDS) {
        return false;
      }
      String file = request.target().text() + " " + request.request().rangeStart();
      files.add(file);
      holders.add(file + " " + request.client());
    }
    return KeyProof.arePersonal(files.size(), holders.size());
  }
}
