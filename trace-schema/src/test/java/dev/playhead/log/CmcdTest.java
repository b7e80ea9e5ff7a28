package dev.playhead.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CmcdTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "CMCD=br=3200.5,cid=\"a,b\",d=4004.0,ot=v,pr=1.5,sid=\"s\",su",
        "t=1&CMCD=br%3D3200.5%2Ccid%3D%22a%2Cb%22%2Cd%3D4004%2Cot%3Dv%2Cpr%3D1.5%2Csid%3D%22s%22%2Csu",
        "CMCD=br%253D3200.5%252Ccid%253D%2522a%252Cb%2522%252Cd%253D4004%252Cot%253Dv%252Cpr%253D1.5%252Csid%253D%2522s%2522%252Csu&x=1"
      })
  void cmcdIsReadHoweverOftenItWasEncoded(String query) {
    assertThat(Cmcd.parse(query))
        .isEqualTo(new Cmcd("s", "a,b", "v", 4.004, 3_200_500, 1.5, false, true));
  }

  @Test
  void version2WritesLists() {
    Cmcd cmcd = Cmcd.parse("CMCD=br%3D(3000%3Bv%20128%3Ba)%2Cd%3D4004%2Cot%3Dav%2Cv%3D2");
    assertThat(List.of(cmcd.bitrate(), cmcd.durationSeconds())).containsExactly(3e6, 4.004);
  }
}
