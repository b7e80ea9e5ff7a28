package dev.playhead.online.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.playhead.online.OnlineCache;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CachingProxyTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final List<String> fetched = new CopyOnWriteArrayList<>();
  private HttpServer origin;
  private HttpServer proxy;

  private static String url(HttpServer server) {
    return "http://localhost:" + server.getAddress().getPort();
  }

  /** The origin answers with the path. The cache has room for two of the segments. */
  @BeforeEach
  void start() throws IOException {
    origin = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    origin.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          fetched.add(path);
          exchange.sendResponseHeaders(path.contains("gone") ? 404 : 200, path.length());
          exchange.getResponseBody().write(path.getBytes(UTF_8));
          exchange.close();
        });
    origin.start();
    proxy =
        new CachingProxy(url(origin), new OnlineCache("forecast", 20, 10)).listen(0, Runnable::run);
  }

  @AfterEach
  void stop() {
    proxy.stop(0);
    origin.stop(0);
  }

  private String get(String target) throws IOException, InterruptedException {
    HttpResponse<String> response =
        client.send(
            HttpRequest.newBuilder(URI.create(url(proxy) + target)).build(),
            HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }

  @Test
  void servesASecondViewerFromWhatFits() throws Exception {
    for (String token : List.of("a", "b")) {
      for (String path : List.of("/t/hd/1.ts", "/t/hd/2.ts")) {
        assertThat(get(path + "?token=" + token)).isEqualTo("200 " + path);
      }
    }
    assertThat(fetched).containsExactly("/t/hd/1.ts", "/t/hd/2.ts");
    for (int i = 0; i < 6; i++) {
      get("/t/hd/" + (1 + i % 3) + ".ts");
    }
    assertThat(fetched).hasSizeGreaterThanOrEqualTo(4);
  }

  @Test
  void keepsNeitherPlaylistsNorErrors() throws Exception {
    for (int i = 0; i < 2; i++) {
      assertThat(get("/t/a.m3u8")).isEqualTo("200 /t/a.m3u8");
      assertThat(get("/gone/r/1.ts")).startsWith("404");
    }
    assertThat(fetched).hasSize(4);
    origin.stop(0);
    assertThat(get("/t/hd/1.ts")).startsWith("502");
  }
}
