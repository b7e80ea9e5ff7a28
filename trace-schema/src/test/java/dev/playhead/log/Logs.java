package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.api.InputException;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.SharedNames;
import dev.playhead.media.UrlLayout;
import dev.playhead.media.audit.Corrections;
import dev.playhead.media.audit.TitleAudit;
import dev.playhead.media.audit.TrailWriter;
import dev.playhead.media.learn.LayoutLearner;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.objects.KeyAudit;
import dev.playhead.objects.KeyProof;
import dev.playhead.objects.RequestSample;
import dev.playhead.session.SessionListener;
import dev.playhead.session.Sessionizer;
import dev.playhead.session.VideoLayout;
import dev.playhead.session.VideoProfile;
import dev.playhead.table.HadoopFile;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.LineOutcome;
import dev.playhead.trace.OtherRequest;
import dev.playhead.trace.Play;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Skip;
import dev.playhead.trace.Units;
import dev.playhead.trace.VideoFacts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Assumptions;

/** Reads a log as an ingest would, without Spark. */
public final class Logs implements LineSink {
  public static final Rules RULES = new Rules(1800, 2, 21_600, 1, 4, 30, 1.5e6, false);

  public final List<Event> events = new ArrayList<>();
  public final List<String> rejects = new ArrayList<>();
  public final List<Skip> skips = new ArrayList<>();
  public final Set<String> assumptions = new LinkedHashSet<>();
  public final List<Request> requests = new ArrayList<>();
  public final List<HttpRequest> http = new ArrayList<>();
  public List<UrlLayout> layouts = List.of();
  public final List<OtherRequest> others = new ArrayList<>();
  public KeyProof proof = KeyProof.NONE;
  public TitleAudit.Result audit;
  public String format;
  public String damage;
  public long lines;

  public static Path publicData(String name) {
    String data = System.getenv("PLAYHEAD_DATA");
    Assumptions.assumeTrue(
        data != null || System.getenv("CI") != null,
        "PLAYHEAD_DATA does not name the folder of public logs");
    return Path.of(requireNonNull(data, "PLAYHEAD_DATA"), name);
  }

  public static ReadOptions with(String option, String value) {
    UnaryOperator<String> given = name -> name.equals(option) ? value : "";
    Map<String, String> mapping =
        !option.equals("map")
            ? Map.of()
            : Arrays.stream(value.split(" ", -1))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    return new ReadOptions(
        given.apply("format"),
        given.apply("log-format"),
        given.apply("url-pattern"),
        mapping,
        given.apply("timezone"),
        given.apply("date-order"),
        given.apply("decimal"),
        given.apply("time-unit"),
        given.apply("encoding"),
        Map.of(),
        given.apply("robots"),
        given.apply("advertisements"),
        "",
        new Selection(
            given.apply("from"),
            given.apply("until"),
            option.equals("include") ? List.of(value.split(" ", -1)) : List.of(),
            option.equals("exclude") ? List.of(value.split(" ", -1)) : List.of()));
  }

  public static Logs of(String text) {
    return of(text, ReadOptions.DETECT);
  }

  public static Logs of(String text, ReadOptions options) {
    return of(text.getBytes(UTF_8), options, Long.MAX_VALUE);
  }

  public static Logs of(byte[] content, ReadOptions options, long partBytes) {
    try {
      Path path = Files.write(Files.createTempFile("playhead", ".log"), content);
      try {
        LogFile file = open(path, options);
        Logs logs = new Logs();
        String format =
            Formats.detect(file, options)
                .orElseThrow(() -> new InputException(Formats.whyUnknown(file)));
        logs.format = format;
        for (FilePart part :
            partBytes == Long.MAX_VALUE
                ? List.of(FilePart.WHOLE)
                : parts(
                    Formats.open(format, file, options, logs.assumptions::add),
                    content.length,
                    partBytes)) {
          Formats.open(format, file, options, logs.assumptions::add).read(part, logs);
        }
        logs.nameRequests(options);
        assertThat(logs.events.size() + logs.rejects.size() + logs.skips.size())
            .as("one outcome for each line")
            .isEqualTo(logs.lines);
        return logs;
      } finally {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<FilePart> parts(LogReader reader, long bytes, long partBytes)
      throws IOException {
    List<FilePart.Stretch> stretches = new ArrayList<>();
    for (long from = 0; from < bytes; from += partBytes) {
      reader
          .count(from, from + partBytes < bytes ? from + partBytes : Long.MAX_VALUE)
          .ifPresent(stretches::add);
    }
    return FilePart.of(stretches);
  }

  private void nameRequests(ReadOptions options) {
    RequestSample sample = new RequestSample();
    http.forEach(sample);
    KeyAudit.Verdict verdict = KeyAudit.judge(http, sample);
    proof = verdict.proof();
    layouts = LayoutLearner.learn(sample, proof, options.urlPattern(), List.of(), true);
    RequestNamer namer =
        new RequestNamer(
            layouts,
            SharedNames.NONE.plus(sample.inOrder()),
            Manifests.NONE,
            "",
            verdict,
            UnaryOperator.identity());
    TrailWriter trails = new TrailWriter(layouts, false, options.advertisements(), 1);
    long[] numbers = new long[Recurrence.NUMBERS];
    LineFilter filter = new LineFilter(options, assumptions::add);
    for (HttpRequest request : http) {
      try {
        RequestNamer.Named named = namer.name(request);
        if (named.event().isOther()) {
          skips.add(request.form().purpose().skip());
          others.add(OtherRequest.of(named.event()));
        } else if (!filter.admitsNamed(named.event())) {
          skips.add(Skip.FILTERED);
        } else {
          events.add(named.event());
          trails.begin(named);
          Recurrence.numbers(named.event(), numbers);
          trails.add(numbers);
        }
      } catch (BadLine bad) {
        accept(
            request.line(),
            request.form().purpose().mayBeMedia() ? bad : request.form().purpose().skip());
      }
    }
    audit = TitleAudit.judge(trails, options.advertisements());
    events.replaceAll(new Corrections(audit.corrections())::apply);
  }

  public static HadoopFile hadoop(Path path) throws IOException {
    RawLocalFileSystem system = new RawLocalFileSystem();
    system.initialize(URI.create("file:///"), new Configuration(false));
    return new HadoopFile(system, new org.apache.hadoop.fs.Path(path.toUri()));
  }

  public static LogFile open(Path path, ReadOptions options) throws IOException {
    return new LogFile(hadoop(path), options.charset());
  }

  public List<Play> plays(Rules rules) {
    List<Play> plays = new ArrayList<>();
    requests.clear();
    Comparator<Event> order =
        Comparator.comparing(Event::client)
            .thenComparingLong(Event::timeMicros)
            .thenComparingLong(Event::place);
    for (List<Event> ofVideo :
        events.stream()
            .sorted(order)
            .collect(Collectors.groupingBy(Event::video, TreeMap::new, Collectors.toList()))
            .values()) {
      VideoProfile profile = new VideoProfile();
      ofVideo.forEach(profile);
      VideoLayout layout = profile.layout(VideoFacts.unknown(ofVideo.get(0).video()), rules);
      // A first pass finds the sessions' starts, by which they are numbered.
      List<Event> starts = new ArrayList<>();
      sessionize(
          ofVideo,
          layout,
          rules,
          cause -> {
            starts.add(cause);
            return 0;
          });
      List<Integer> byStart =
          IntStream.range(0, starts.size())
              .boxed()
              .sorted(Comparator.comparingLong(i -> starts.get(i).timeMicros()))
              .toList();
      sessionize(
          ofVideo,
          layout,
          rules,
          new SessionListener() {
            private int opened;

            @Override
            public int open(Event cause) {
              return 1 + byStart.indexOf(opened++);
            }

            @Override
            public void play(Play play) {
              plays.add(play);
            }

            @Override
            public void request(Request request) {
              requests.add(request);
            }
          });
    }
    requests.sort(Comparator.comparingLong(Request::timeMicros));
    plays.sort(Comparator.comparing(Play::video).thenComparingLong(play -> play.sessionOrder()[1]));
    return plays;
  }

  private static void sessionize(
      List<Event> events, VideoLayout layout, Rules rules, SessionListener listener) {
    Sessionizer sessionizer = new Sessionizer(layout, rules, listener);
    events.forEach(sessionizer);
    sessionizer.finish();
  }

  /** As in {@code 0-60 40-70 | 0-open}, with a bar between sessions. */
  public String story(Rules rules) {
    return plays(rules).stream()
        .map(
            play ->
                (play.index() == 0 ? "| " : "")
                    + Units.rounded(play.fromSeconds())
                    + "-"
                    + (play.open() ? "open" : Units.rounded(play.toSeconds())))
        .collect(joining(" "))
        .replaceFirst("^\\| ", "");
  }

  public String story() {
    return story(RULES);
  }

  @Override
  public Demand begin(long line, int checksum) {
    lines++;
    return Demand.PARSE;
  }

  @Override
  public void accept(long line, LineOutcome outcome) {
    if (outcome instanceof EventBuilder draft) {
      events.add(draft.toEvent(format, 0, line, UnaryOperator.identity()));
    } else if (outcome instanceof HttpRequest request) {
      http.add(request.at(format, 0, line, UnaryOperator.identity()));
    } else if (outcome instanceof BadLine bad) {
      rejects.add(line + ": " + bad.shown());
    } else {
      skips.add((Skip) outcome);
    }
  }

  @Override
  public void damaged(String reason) {
    damage = reason;
  }
}
