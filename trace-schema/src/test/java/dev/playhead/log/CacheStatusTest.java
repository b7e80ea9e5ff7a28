package dev.playhead.log;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheStatusTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Edge; hit; ttl=30; key=GET-/vod/miss-universe/transmission.ts | true  | hit
          Origin; hit, "CDN, Inc"; fwd=uri-miss; stored; key="/a; hit"  | false | miss
          Origin; fwd=miss; fwd-status=304, Edge; fwd=stale             | false | expired
          Edge; fwd=stale; fwd-status=304                               | true  | revalidated
          Edge; fwd=bypass; detail=white                                | false | bypass
          HIT from transmission.example                                 | true  | hit
          MISS, HIT                                                     | true  | hit
          cp1 miss, cp30 hit/5                                          | true  | hit
          RefreshHit from cloudfront                                    | true  | hit
          HIT-STALE-CLUSTER                                             | true  | hit
          TCP_REFRESH_MODIFIED                                          | false | refresh_modified
          TCP_REFRESH_UNMODIFIED                                        | true  | refresh_unmodified
          PARTIAL_HIT                                                   | false | partial
          cache miss: no hit, attempting entity save                    | false | miss
          conditional cache hit: entity refreshed                       | true  | revalidated
          hitmiss                                                       | false | miss
          hitpass                                                       | false | pass
          <CACHE>                                                       | true  | hit
          whitelist                                                     |       |
          Error from hit.example                                        |       |
          unknown                                                       |       |
          """)
  void onlyTheStatusItselfCounts(String logged, Boolean hit, String word) {
    assertThat(CacheStatus.of(logged)).isEqualTo(new CacheStatus(hit, word));
  }
}
