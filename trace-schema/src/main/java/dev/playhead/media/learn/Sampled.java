package dev.playhead.media.learn;

import dev.playhead.media.Target;
import dev.playhead.objects.FileKinds;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A sampled request. {@code followed} says that its client's other requests are in the sample too.
 * {@code client} is the token of a session that has several addresses.
 */
record Sampled(
    HttpRequest request, String client, Target target, Target withStandIns, boolean followed) {
  Sampled of(String otherClient) {
    return new Sampled(request, otherClient, target, withStandIns, followed);
  }

  /** How many numbers the file's name has, before its ending. */
  int numbersInName() {
    String form = formOfName();
    return (int)
        form.substring(0, form.contains(".") ? form.lastIndexOf('.') : form.length())
            .chars()
            .filter(kind -> kind == '0')
            .count();
  }

  /** The host, each folder, the file and each parameter's value. */
  List<String> slots() {
    List<String> slots = new ArrayList<>(List.of(target.path().split("/", -1)));
    slots.set(0, target.host());
    parameters().forEach(pair -> slots.add(pair.substring(pair.indexOf('=') + 1)));
    return slots;
  }

  /** The slot of the file. */
  int depth() {
    return (int) target.path().chars().filter(c -> c == '/').count();
  }

  List<String> keys() {
    return parameters().map(pair -> pair.substring(0, Math.max(0, pair.indexOf('=')))).toList();
  }

  /** The file's name, with an "a" for each run of letters and a "0" for each number. */
  String formOfName() {
    StringBuilder form = new StringBuilder();
    for (int at = target.path().lastIndexOf('/') + 1; at < target.path().length(); at++) {
      char character = target.path().charAt(at);
      char kind =
          Character.isDigit(character) ? '0' : Character.isLetter(character) ? 'a' : character;
      if (form.isEmpty() || form.charAt(form.length() - 1) != kind) {
        form.append(kind);
      }
    }
    return form.toString();
  }

  String extension() {
    return FileKinds.extension(target.path());
  }

  boolean endsLikeMedia() {
    return FileKinds.isSegment(extension()) || FileKinds.isVideoFile(extension());
  }

  double seconds() {
    return Micros.toSeconds(request.startMicros());
  }

  private Stream<String> parameters() {
    return target.query().isEmpty() ? Stream.empty() : Arrays.stream(target.query().split("&", -1));
  }
}
