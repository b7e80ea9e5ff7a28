package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.Policies;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;

@Command(name = "policies", description = "List each policy with its parameters and source.")
final class PoliciesCommand extends JobCommand {
  private record Listed(
      String name, String summary, String source, String needs, List<ListedParameter> parameters) {}

  private record ListedParameter(
      String name, String defaultValue, String meaning, String choices) {}

  @Override
  List<String> run(Context context, Printer out) {
    out.put(
        "policies",
        Policies.all().stream()
            .map(
                type ->
                    new Listed(
                        type.name(),
                        type.summary(),
                        type.source(),
                        type.needs().name().toLowerCase(Locale.ROOT),
                        type.parameters().stream()
                            .map(
                                parameter ->
                                    new ListedParameter(
                                        parameter.name(),
                                        parameter.format(parameter.fallback()),
                                        parameter.meaning(),
                                        parameter.choices()))
                            .toList()))
            .toList());
    for (PolicyType type : Policies.all()) {
      String needs =
          switch (type.needs()) {
            case NOTHING -> "";
            case STREAMS -> "; stream-aware";
            case FUTURE -> "; offline";
          };
      out.line(
          String.format(
              Locale.ROOT, "%-9s %s (%s%s)", type.name(), type.summary(), type.source(), needs));
      for (Parameter parameter : type.parameters()) {
        out.line(
            String.format(
                Locale.ROOT,
                "%11s %-16s %s; %s",
                "",
                parameter.name() + "=" + parameter.format(parameter.fallback()),
                parameter.meaning(),
                parameter.choices()));
      }
    }
    return List.of();
  }
}
