package dev.playhead.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types each message's flags into a shell, and runs the command again with them. */
class HintsTest {
  private static final Pattern FLAG =
      Pattern.compile(
          "--(map|date-order|decimal|time-unit|timezone) ('(?:[^']|'\\\\'')*+'|[\\w/=.]*\\w)");

  @TempDir Path folder;

  /** The last column has what a user would put for each COLUMN or WORD. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          time,who,video,action ~ 5,u,v,play                                    | who
          time,Who's there,film,what,position ~ 5,u,v,play,0                    | whosthere film what
          {"time":5,"by":{"name":"u"},"video":"v","action":"play"}              | by.name
          time,viewer,video,action ~ 5,u,v,started                              | started
          time;client;url;Today's traffic, all ~ 5;a;/f/1.ts;5000               |
          time,client,url,sent_size,total_bytes ~ 5,a,/f/1.ts,5000,5400         |
          {"time":5,"url":"/f/1.ts","net":{"a":"10.0.0.1"}}                     |
          time,device_id,url ~ 5,d7,/f/1.ts                                     |
          opened_time,closed_time,client,url ~ 1710406800,1710406809,a,/f/1.ts  |
          time,viewer,video,duration,offset ~ 5,u,v,9,30                        |
          time,viewer,video,duration ~ 5,u,v,90000                              |
          time,viewer,video,duration,bitrate ~ 5,u,v,9,2500                     |
          time,viewer,video,duration ~ 01/02/2024 09:00,u,v,9                   |
          time;viewer;video;duration ~ 5;u;v;1,234                              |
          time;viewer;video;duration_ms ~ 5;u;v;30.000                          |
          time,viewer,video,duration ~ 45365.37569,u,v,9                        |
          time,viewer,video,duration ~ 2024-03-14 09:00 IST,u,v,9               |
          """)
  void aHintWorksWhenTyped(String lines, String blanks) throws Exception {
    Path log = Commands.write(folder.resolve("a.log"), lines.replace(" ~ ", "\n") + "\n");
    Commands.Run first = Commands.attempt("ingest", log, "--preview");
    String message =
        first.status() == 0
            ? first
                .out()
                .lines()
                .filter(line -> line.contains("Rejected") || line.contains("though"))
                .collect(joining())
            : first.err();
    List<String> flags =
        FLAG.matcher(message.replaceFirst("A server's log needs.*", ""))
            .results()
            .map(MatchResult::group)
            .toList();
    assertThat(flags).as(message).isNotEmpty();
    List<String> choices = flags;
    if (blanks != null) {
      String all = String.join(" ", flags);
      for (String blank : blanks.split(" ", -1)) {
        all = all.replaceFirst("COLUMN|WORD", blank);
      }
      choices = List.of(all);
    }
    for (String choice : choices) {
      Process shell = new ProcessBuilder("sh", "-c", "printf '%s\\n' " + choice).start();
      List<String> typed =
          new String(shell.getInputStream().readAllBytes(), UTF_8).lines().toList();
      assertThat(
              Commands.playhead(
                  Stream.concat(Stream.of("ingest", log, "--preview"), typed.stream()).toArray()))
          .as(choice)
          .contains("detail")
          .doesNotContain("Rejected", "though");
    }
  }
}
