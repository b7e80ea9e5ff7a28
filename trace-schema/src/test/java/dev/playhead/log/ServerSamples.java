package dev.playhead.log;

import dev.playhead.trace.Micros;
import java.util.stream.Stream;

/**
 * One synthetic request as many servers log it: 203.0.113.5 starts to fetch 5,000 bytes of
 * /film/720p/seg-3.ts at 09:00:00 UTC.
 */
final class ServerSamples {
  static final long START_MICROS = Micros.of(1_710_406_800);
  static final String COMBINED =
      "203.0.113.5 - - [14/Mar/2024:09:00:00 +0000] \"GET /film/720p/seg-3.ts HTTP/1.1\" 200 5000"
          + " \"-\" \"Player/1.0\"";

  /** Each has a name, its cache status and its text. */
  private static final String TABLE =
      """
      caddy ? {"level":"info","ts":1710406800.25,"request":{"remote_ip":"10.0.0.1","method":"GET","host":"h","uri":"PATH","headers":{"X-Forwarded-For":["ADDR, 10.0.0.2"]}},"user_id":"","duration":0.25,"size":5000,"status":200}
      traefik ? {"ClientAddr":"ADDR:4711","ClientUsername":"-","DownstreamContentSize":5000,"DownstreamStatus":200,"OriginContentSize":7,"RequestMethod":"GET","RequestPath":"PATH","StartUTC":"ISO","time":"2024-03-14T09:00:05Z"}
      haproxy ? ADDR:4711 [14/Mar/2024:09:00:00.000] web~ video/edge1 0/0/1/3/+20 200 +5000 - - ---- 4/4/1/1/0 0/0 {h|Player} {} "GET https://hPATH HTTP/2.0"
      squid hit 1710406800.250    250 ADDR TCP_REFRESH_UNMODIFIED/200 5000 GET http://hPATH - HIER_DIRECT/10.0.0.9 video/mp2t
      squid miss 1710406800.000      0 ADDR TCP_REFRESH_MODIFIED/200 5000 GET http://hPATH - HIER_DIRECT/10.0.0.9 video/mp2t
      s3 ? OWNER films [14/Mar/2024:09:00:00 +0000] ADDR arn:aws:iam::1:user/signer 3E57 REST.GET.OBJECT film/720p/seg-3.ts "GET PATH HTTP/1.1" 200 - 5000 5000 20 9 "-" "Player/1.0" -
      alb ? h2 2024-03-14T09:00:02.000000Z app/v/1 ADDR:4711 10.0.0.9:80 0.000 0.003 0.000 200 200 210 5000 "GET https://h:443PATH HTTP/2.0" "Player/1.0" - - - "Root=1" "h" "-" 0 ISO "forward"
      cloudfront-v2 hit {"date":"2024-03-14","time":"09:00:01","time-taken":"1.000","x-edge-location":"LHR3","sc-bytes":"5400","sc-content-len":"5000","c-ip":"ADDR","cs-method":"GET","cs-uri-stem":"PATH","sc-status":"200","x-forwarded-for":"-","x-edge-result-type":"Error","x-edge-response-result-type":"RefreshHit"}
      cloudfront-realtime miss 1710406800.500\tADDR\t0.002\t200\t5400\tGET\thttps\th\tPATH\t59\tLHR3\tid==\th\t0.500\tHTTP/2.0\tIPv4\tPlayer\t-\t-\t-\tMiss\t-\tTLSv1.3\tcipher\tMiss\t-\t-\tvideo/mp2t\t5000\t-\t-\t4711
      google-cloud-cdn miss {"timestamp":"ISO","httpRequest":{"requestMethod":"GET","requestUrl":"https://hPATH","requestSize":"90","status":200,"responseSize":"5000","remoteIp":"ADDR","cacheLookup":true}}
      azure-front-door hit {"records":[{"time":"2024-03-14T09:00:02Z","properties":{"httpMethod":"GET","requestUri":"https://h:443PATH","timeTaken":"2.0","responseBytes":"5000","clientIp":"ADDR","httpStatusCode":"200","cacheStatus":"REMOTE_HIT"}}]}
      akamai hit {"reqTimeSec":"1710406800","cliIP":"ADDR","statusCode":"200","reqHost":"h","reqMethod":"GET","reqPath":"film/720p/seg-3.ts","queryStr":"-","bytes":"5000","cacheStatus":"1"}
      fastly miss <134>2024-03-14T09:00:03Z cache-lhr1 logs[7]: {"timestamp":"2024-03-14T09:00:00+0000","client_ip":"ADDR","url":"PATH","request_method":"GET","response_state":"HITPASS","response_status":200,"response_body_size":5000}
      bunny hit HIT|200|1710406800000|5400|7|ADDR|-|https://hPATH|UK|Player/1.0|id|GB|5000|-|-
      cloudflare hit {"EdgeStartTimestamp":1710406800000000000,"ClientIP":"ADDR","ClientRequestURI":"PATH","EdgeResponseStatus":200,"EdgeResponseBytes":5400,"EdgeResponseBodyBytes":5000,"CacheCacheStatus":"revalidated"}
      ecs ? {"_index":"logs","_source":{"@timestamp":"ISO","source":{"ip":"ADDR"},"url":{"original":"PATH"},"http":{"response":{"status_code":200,"body":{"bytes":5000}}}}}
      iis ? #Software: Microsoft Internet Information Services 10.0\\n#Fields: date time cs-method cs-uri-stem c-ip sc-status sc-bytes time-taken X-Forwarded-For\\n2024-03-14 09:00:02 GET PATH 10.0.0.1 200 5000 2000 ADDR:4711
      iis-advanced ? #Software: IIS Advanced Logging Module\\n#Fields:  date time cs-uri-stem cs(User-Agent) c-ip sc-status sc-bytes TimeTakenMS\\n2024-03-14\t09:00:00.250\tPATH\t-\t"ADDR"\t200\t5000\t250
      envoy ? [2024-03-14T09:00:00.000Z] "GET PATH HTTP/1.1" 200 - 0 5000 2100 19 "ADDR,10.0.0.2" "Player/1.0" "id" "h" "10.0.0.9:80"
      istio ? [2024-03-14T09:00:00.000Z] "GET PATH HTTP/1.1" 200 - via_upstream - "-" 0 5000 2100 19 "-" "Player/1.0" "id" "h" "10.0.0.9:80" inbound|80|| 127.0.0.6:41479 10.0.0.9:80 ADDR:37652 - default
      istio-json ? {"start_time":"ISO","method":"GET","path":"PATH","response_code":200,"response_flags":"-","bytes_received":7,"bytes_sent":5000,"duration":2100,"x_forwarded_for":null,"user_agent":"Player/1.0","authority":"h","downstream_remote_address":"ADDR:4711"}
      proxy-manager hit [14/Mar/2024:09:00:00 +0000] STALE 502, 504 200 - GET https h "PATH" [Client ADDR] [Length 5000] [Gzip -] [Sent-to 10.0.0.9] "Player/1.0" "-"
      proxy-manager-standard ? [14/Mar/2024:09:00:00 +0000] 200 - GET https h "PATH" [Client ADDR] [Length 5000] [Gzip -] "Player/1.0" "-"
      trafficserver hit 1710406800.000 250 ADDR TCP_MEM_HIT/200 5000 GET http://hPATH - NONE/- video/mp2t
      haproxy-cache hit ADDR:4711 [14/Mar/2024:09:00:00.000] web video/<CACHE> 0/0/0/0/1 200 5000 - - LR-- 4/4/1/1/0 0/0 "GET PATH HTTP/1.1"
      cloudfront-ms miss #Fields: timestamp(ms) x-edge-location sc-bytes c-ip cs-method cs-uri-stem sc-status x-edge-result-type time-taken\\n1710406800500\tLHR3\t5000\tADDR\tGET\tPATH\t200\tMiss\t0.500
      status-first hit HIT ADDR - - [14/Mar/2024:09:00:00 +0000] "GET PATH HTTP/1.1" 200 5000 "-" "-"
      time-first miss [2024-03-14T09:00:02+00:00] h.example ADDR MISS 2.000 "GET PATH HTTP/1.1" 200 5000 "-" "-"
      several-first hit h.example edge-7 "MISS, HIT" ADDR - - [14/Mar/2024:09:00:00 +0000] "GET PATH HTTP/1.1" 200 5000
      varnish-word miss ADDR - - [14/Mar/2024:09:00:00 +0000] "GET PATH HTTP/1.1" 200 5000 "-" "-" hitmiss
      spreadsheet ? Time;Client;URL;Status;Bytes\\nISO;ADDR;PATH;2,00E+02;5,00E+03
      nginx-json ? {"time_iso8601":"ISO","remote_addr":"10.0.0.1","http_x_forwarded_for":"ADDR","request":"GET PATH HTTP/1.1","status":"200","body_bytes_sent":"5000"}
      nginx-main ? 10.0.0.1 - - [14/Mar/2024:09:00:00 +0000] "GET PATH HTTP/1.1" 200 5000 "-" "-" "ADDR, 10.0.0.2"
      list-first ? ADDR, 10.0.0.2, 10.0.0.3 - - [14/Mar/2024:09:00:00 +0000] "GET PATH HTTP/1.1" 200 5000
      upstream-last ? ADDR:4711 - - [14/Mar/2024:09:00:00 +0000] "GET PATH HTTP/1.1" 200 5000 "-" "-" "10.0.0.9:8080"
      other-names miss {"logged_at":"ISO","peer":{"addr":"ADDR"},"req":{"line":"GET PATH HTTP/1.1","size":90},"rc":200,"resp_size_kb":5,"edge_result":"MISS"}
      grouped ? Time;Client;URL;Status;Bytes\\n20240314090000000;ADDR;PATH;200;5.000
      """;

  private ServerSamples() {}

  record Sample(String name, Boolean hit, String text) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Sample> all() {
    return TABLE
        .lines()
        .map(line -> line.split(" ", 3))
        .map(
            row ->
                new Sample(
                    row[0],
                    row[1].equals("?") ? null : row[1].equals("hit"),
                    row[2]
                            .replace("PATH", "/film/720p/seg-3.ts")
                            .replace("ADDR", "203.0.113.5")
                            .replace("ISO", "2024-03-14T09:00:00Z")
                            .replace("OWNER", "a1".repeat(32))
                            .replace("\\n", "\n")
                        + "\n"));
  }

  static String named(String name) {
    return all().filter(sample -> sample.name.equals(name)).findFirst().orElseThrow().text;
  }
}
