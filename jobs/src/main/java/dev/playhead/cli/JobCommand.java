package dev.playhead.cli;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.Cluster;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSError;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * What all commands share: settings from options, a lazy Spark, and errors as one clear message.
 */
abstract class JobCommand implements Callable<Integer> {
  Host host = Host.NONE;

  @CommandLine.ArgGroup(validate = false, heading = "%nCommon options:%n", order = 9)
  CommonOptions common = new CommonOptions();

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec spec;

  /** Returns the failures that did not stop the command, which still make it exit with 1. */
  abstract List<String> run(Context context, Printer out) throws IOException;

  /** The exit status when {@link #run} has met no failure. */
  int statusOfSuccess() {
    return 0;
  }

  /** Settings from options that are more than a key and its value. */
  Settings configure(Settings settings) {
    return settings;
  }

  @Override
  public final Integer call() {
    CommandLine line = requireNonNull(spec).commandLine();
    try (Console console = new Console(line.getErr(), host.listener())) {
      Printer out = new Printer(line.getOut(), console, common.style());
      int status = attempt(line, console, out);
      out.finish(line.getCommandName(), status);
      return status;
    }
  }

  private int attempt(CommandLine line, Console console, Printer out) {
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    try {
      thread.setContextClassLoader(common.classLoader(loader));
      Settings settings = withOptions(configure(common.settings()), line);
      List<String> failures;
      try (Cluster started = common.cluster(settings)) {
        failures =
            run(
                new Context(Objects.requireNonNullElse(host.cluster(), started), settings, console),
                out);
      }
      failures.forEach(console::error);
      return failures.isEmpty() ? statusOfSuccess() : 1;
    } catch (Exception | VirtualMachineError | FSError e) {
      return explain(e, console, line.getErr());
    } finally {
      thread.setContextClassLoader(loader);
    }
  }

  private static Settings withOptions(Settings settings, CommandLine line) {
    for (CommandLine.Model.OptionSpec option : line.getParseResult().matchedOptions()) {
      Setting setting =
          option.userObject() instanceof Field field ? field.getAnnotation(Setting.class) : null;
      if (setting != null) {
        settings = settings.with(setting.value(), option.<Object>getValue());
      }
    }
    return settings;
  }

  private int explain(Throwable failure, Console console, PrintWriter err) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(50).toList();
    Optional<Throwable> input =
        causes.stream().filter(InputException.class::isInstance).findFirst();
    Throwable root = causes.get(causes.size() - 1);
    String cause = root.toString().lines().findFirst().orElse("");
    String log = System.getProperty("playhead.log");
    if (input.isPresent()) {
      console.error(String.valueOf(input.get().getMessage()));
    } else if (OutOfMemory.explains(causes)) {
      console.error(OutOfMemory.message());
    } else {
      console.error(
          cause
              + "\n"
              + (root instanceof IOException
                  ? "Check the disk's space and permissions, then run the command again. "
                  : "")
              + "The workspace's earlier tables are whole. --debug shows the stack trace"
              + (log == null ? "." : ", and Spark's log is " + log));
    }
    if (common.debug) {
      failure.printStackTrace(err);
    }
    return input.isPresent() ? Main.BAD_INPUT : 1;
  }
}
