package dev.playhead.objects;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.RequestForm;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Works something out once for each host and stem, or for each URL where the stem cannot tell. */
public final class StemCache<T> {
  private static final int MOST_REMEMBERED = 1 << 12;

  private final Map<String, Map<String, T>> byHost = new HashMap<>();
  private final BiFunction<String, String, T> ofUrl;
  private final Predicate<T> standsForAll;
  private int size;
  private @Nullable RequestForm lastForm;
  private @Nullable T last;

  /** {@code ofUrl} takes a host, and a stem or a URL. */
  public StemCache(BiFunction<String, String, T> ofUrl, Predicate<T> standsForAll) {
    this.ofUrl = ofUrl;
    this.standsForAll = standsForAll;
  }

  @SuppressWarnings("ReferenceEquality") // Requests come form by form.
  public T get(HttpRequest request) {
    if (request.form() != lastForm) {
      last = get(request.form().host(), request.form().stem());
      lastForm = request.form();
    }
    T ofStem = requireNonNull(last);
    return standsForAll.test(ofStem) ? ofStem : get(request.form().host(), request.url());
  }

  private T get(String host, String url) {
    if (size == MOST_REMEMBERED) {
      byHost.clear();
      size = 0;
    }
    Map<String, T> own = byHost.computeIfAbsent(host, unused -> new HashMap<>());
    T known = own.get(url);
    if (known == null) {
      known = ofUrl.apply(host, url);
      own.put(url, known);
      size++;
    }
    return known;
  }
}
