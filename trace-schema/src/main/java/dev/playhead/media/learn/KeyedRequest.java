package dev.playhead.media.learn;

import dev.playhead.media.KeyProof;
import dev.playhead.media.MediaName;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.TokenFolder;
import dev.playhead.media.Urls;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A sampled request for media, cut into the parts that a cache's key could leave out.
 *
 * @param target its path with its query, as logged
 * @param slots the path's folders and its file
 */
record KeyedRequest(
    HttpRequest request,
    RequestNamer.Named named,
    String target,
    List<String> slots,
    Map<String, String> parameters) {

  static KeyedRequest of(HttpRequest request, RequestNamer.Named named) {
    String target = Urls.target(request.url());
    String[] halves = target.split("\\?", 2);
    Map<String, String> parameters = new HashMap<>();
    for (String pair : halves.length < 2 ? new String[0] : halves[1].split("&", -1)) {
      int equals = pair.indexOf('=');
      if (equals > 0) {
        parameters.put(pair.substring(0, equals), pair.substring(equals + 1));
      }
    }
    List<String> slots = List.of(halves[0].split("/", -1));
    return new KeyedRequest(request, named, target, slots.subList(1, slots.size()), parameters);
  }

  /** Empty where it does not have the part. */
  String value(KeyProof.Part part) {
    TokenFolder folder = part.folder();
    if (folder == null) {
      return part.kind() == KeyProof.Kind.HOST
          ? request.host()
          : parameters.getOrDefault(part.name(), "");
    }
    List<String> before = folder.before();
    boolean fits = slots.size() == before.size() + 1 + folder.after();
    for (int slot = 0; fits && slot < before.size(); slot++) {
      fits = before.get(slot).isEmpty() || before.get(slot).equals(slots.get(slot));
    }
    return fits ? slots.get(before.size()) : "";
  }

  /** Whether the URL's layout takes that piece of it for a token. */
  boolean isReadAsToken(String piece) {
    MediaName name = named.name();
    return name != null && name.hasTokenIn(piece);
  }

  /** What it is taken to ask for. */
  List<?> content() {
    Event event = named.event();
    return Arrays.asList(event.video(), event.rendition(), event.segment());
  }

  String client() {
    return request.client();
  }

  long size() {
    return request.size();
  }
}
