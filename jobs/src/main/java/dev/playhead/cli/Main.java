package dev.playhead.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.playhead.context.Cluster;
import dev.playhead.context.Progress;
import dev.playhead.context.Version;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * The {@code playhead} command. It exits with 0 on success, 2 for bad arguments or input, 3 for new
 * incidents where that was asked for, and 1 otherwise.
 */
@Command(
    name = "playhead",
    mixinStandardHelpOptions = true,
    version = "playhead " + Version.NUMBER,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    description =
        "Shows how people watch, and which cache would serve them best, from a video service's"
            + " logs.")
public final class Main {
  static final int BAD_INPUT = 2;
  static final int NEW_INCIDENTS = 3;

  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          IngestCommand.class,
          TrafficCommand.class,
          CharacterizeCommand.class,
          SimulateCommand.class,
          TuneCommand.class,
          CalibrateCommand.class,
          AdviseCommand.class,
          CapacityCommand.class,
          PrefetchCommand.class,
          GenerateCommand.class,
          ReproduceCommand.class,
          ForgetCommand.class,
          ReportCommand.class,
          ExportCommand.class,
          SqlCommand.class,
          PoliciesCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    TemporaryFolder.claim();
    OutOfMemory.explainSparksExit();
    PrintWriter out =
        new PrintWriter(
            new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)));
    PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
    int status = run(arguments, out, err, null);
    // Under spark-submit on YARN, an exit call marks the application as failed even with 0.
    if (status != 0) {
      System.exit(status);
    }
  }

  /** {@code shared} is a Spark that the caller keeps running, or null to start and stop one. */
  public static int run(
      String[] arguments, PrintWriter out, PrintWriter err, @Nullable Cluster shared) {
    return runFor(new Host(shared, Progress.SILENT, null), arguments, out, err);
  }

  static int runFor(Host host, String[] arguments, PrintWriter out, PrintWriter err) {
    CommandLine line = new CommandLine(new Main());
    // Reading every command's options takes a third of a second, so only the one named is read.
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                command ->
                    arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    line.getSubcommands().values().forEach(command -> command.<JobCommand>getCommand().host = host);
    line.getCommandSpec()
        .usageMessage()
        .footer(
            "%nStart with 'playhead demo', or 'playhead run LOG... -o DIR'. DIR is a workspace: a"
                + " folder of Parquet tables and report.html, which the other commands read and add"
                + " to. 'playhead COMMAND --help' lists a command's options.");
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(
            (e, unused) -> {
              Console console = new Console(err, host.listener());
              console.error(String.valueOf(e.getMessage()));
              new Printer(
                      out,
                      console,
                      Arrays.asList(arguments).contains("--json")
                          ? Printer.Style.JSON
                          : Printer.Style.FULL)
                  .finish(e.getCommandLine().getCommandName(), BAD_INPUT);
              CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
              err.println(
                  "Run '"
                      + e.getCommandLine().getCommandSpec().qualifiedName()
                      + " --help' for the choices.");
              return BAD_INPUT;
            });
    if (arguments.length == 0) {
      line.usage(err);
      return BAD_INPUT;
    }
    try {
      return line.execute(arguments);
    } finally {
      out.flush();
    }
  }
}
