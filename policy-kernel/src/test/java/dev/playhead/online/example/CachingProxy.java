package dev.playhead.online.example;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.playhead.online.Access;
import dev.playhead.online.Decision;
import dev.playhead.online.OnlineCache;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A proxy on loopback that keeps segments in memory, under an {@link OnlineCache}. It takes a port,
 * the origin's URL, a size in bytes and a policy.
 *
 * <p>It is an example: it takes segments to be public and immutable, and ignores ranges and the
 * origin's lifetimes.
 */
public final class CachingProxy {
  private static final Pattern SEGMENT =
      Pattern.compile("(?<title>.+)/(?<rendition>[^/]+)/[^/\\d]*(?<number>\\d{1,15})\\.(ts|m4s)");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Map<String, HttpResponse<byte[]>> store = new ConcurrentHashMap<>();
  private final String origin;
  private final OnlineCache cache;

  CachingProxy(String origin, OnlineCache cache) {
    this.origin = origin;
    this.cache = cache;
  }

  public static void main(String[] arguments) throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    OnlineCache cache = new OnlineCache(arguments[3], Long.parseLong(arguments[2]), 100_000);
    new CachingProxy(arguments[1], cache)
        .listen(Integer.parseInt(arguments[0]), Executors.newFixedThreadPool(64));
  }

  HttpServer listen(int port, Executor threads) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 256);
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
    return server;
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!exchange.getRequestMethod().equals("GET")) {
        exchange.sendResponseHeaders(405, -1);
        return;
      }
      // Without the query, which names the viewer.
      String key = exchange.getRequestURI().getRawPath();
      HttpResponse<byte[]> response = store.get(key);
      try {
        response = response == null ? fetch(exchange) : response;
      } catch (IOException | InterruptedException e) {
        exchange.sendResponseHeaders(502, -1);
        return;
      }
      Matcher segment = SEGMENT.matcher(key);
      if (response.statusCode() == 200 && segment.matches()) {
        decide(key, segment, exchange, response);
      }
      response
          .headers()
          .firstValue("Content-Type")
          .ifPresent(type -> exchange.getResponseHeaders().set("Content-Type", type));
      exchange.sendResponseHeaders(
          response.statusCode(), response.body().length == 0 ? -1 : response.body().length);
      exchange.getResponseBody().write(response.body());
    }
  }

  /** One lock covers the decision and what follows from it. */
  private synchronized void decide(
      String key, Matcher segment, HttpExchange exchange, HttpResponse<byte[]> response) {
    String viewer =
        exchange.getRemoteAddress().getAddress()
            + " "
            + exchange.getRequestHeaders().get("User-Agent");
    Access access = Access.of(key, response.body().length, System.nanoTime() / 1000).from(viewer);
    String title = segment.group("title");
    String rendition = segment.group("rendition");
    long position = Long.parseLong(segment.group("number"));
    Decision decision =
        cache.request(
            rendition.equals("audio")
                ? access.audio(title, rendition, position)
                : access.video(title, rendition, position));
    decision.evicted().forEach(store::remove);
    if (decision.store()) {
      store.put(key, response);
    }
  }

  private HttpResponse<byte[]> fetch(HttpExchange exchange)
      throws IOException, InterruptedException {
    URI asked = exchange.getRequestURI();
    String query = asked.getRawQuery() == null ? "" : "?" + asked.getRawQuery();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(origin + asked.getRawPath() + query))
            .timeout(Duration.ofSeconds(30));
    exchange
        .getRequestHeaders()
        .forEach(
            (name, values) -> {
              if (name.startsWith("X-")) {
                request.header(name, values.get(0));
              }
            });
    return client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
  }
}
