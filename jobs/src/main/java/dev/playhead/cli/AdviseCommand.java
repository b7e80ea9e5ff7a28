package dev.playhead.cli;

import dev.playhead.advise.Advise;
import dev.playhead.context.Context;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "advise",
    description = "Find the size and the settings that meet a target, and print the configuration.")
final class AdviseCommand extends WorkspaceCommand {
  @Option(
      names = "--target-miss",
      paramLabel = "RATIO",
      description = "The highest miss ratio to accept, such as 0.2.")
  @Setting("advise.target-miss")
  String miss = "";

  @Option(
      names = "--target-bandwidth",
      paramLabel = "RATE",
      description = "The highest peak of origin bandwidth, such as 400Mbit.")
  @Setting("advise.target-bandwidth")
  String bandwidth = "";

  @Option(
      names = "--target-byte-miss",
      paramLabel = "RATIO",
      description = "The highest share of the bytes to fetch from the origin.")
  @Setting("advise.target-byte-miss")
  String byteMiss = "";

  @Option(
      names = "--target-p95",
      paramLabel = "RATE",
      description = "The highest 95th percentile of origin bandwidth over 5 minutes.")
  @Setting("advise.target-p95")
  String p95 = "";

  @Option(
      names = "--cheapest",
      description = "Find the lowest monthly cost of storage and traffic.")
  @Setting("advise.cheapest")
  boolean cheapest;

  @Option(
      names = "--servers",
      paramLabel = "SERVER,...",
      description =
          "Of nginx, varnish, trafficserver and squid (default: all), or none. Settings that are"
              + " given, as in nginx:min-uses=1, are not searched.")
  @Setting("advise.servers")
  String servers = "";

  @Option(
      names = "--access",
      paramLabel = "checked|public",
      description =
          "checked (the default): the origin judges every request. public: anyone may see the"
              + " files.")
  @Setting("advise.access")
  String access = "";

  @Option(
      names = "--origin",
      paramLabel = "URL",
      description = "The origin as in nginx's proxy_pass. Its check of access has to name it.")
  @Setting("advise.origin")
  String origin = "";

  @Option(
      names = "--hosts",
      paramLabel = "HOST,...",
      description = "The sites that Varnish's and Squid's settings hold for (default: the log's).")
  @Setting("advise.hosts")
  String hosts = "";

  @Option(
      names = "--keep-tokens",
      description = "Keep the whole URL in the key, for a service whose files differ by viewer.")
  @Setting("advise.keep-tokens")
  boolean keepTokens;

  @Option(
      names = "--proxy-headers",
      paramLabel = "BLOCK",
      description =
          "Where nginx has your proxy_set_header lines: http, server (the default) or location."
              + " Slices add one there.")
  @Setting("advise.proxy-headers")
  String proxyHeaders = "";

  @Option(
      names = "--cache-path",
      paramLabel = "FOLDER",
      description = "Where the configuration puts the cache.")
  @Setting("advise.cache-path")
  String cachePath = "";

  @Option(
      names = "--policies",
      paramLabel = "POLICY,...",
      description = "The policies to size beside LRU.")
  @Setting("advise.policies")
  String policies = "";

  @Option(
      names = "--audience",
      paramLabel = "Nx",
      description = "Size for a synthetic twin with that many times the viewers.")
  @Setting("advise.audience")
  String audience = "";

  @Option(
      names = "--memory-price",
      paramLabel = "P",
      description = "The price of a GiB of cache for a month.")
  @Setting("advise.memory-price")
  String memoryPrice = "";

  @Option(
      names = "--traffic-price",
      paramLabel = "P",
      description = "The price of a GB from the origin.")
  @Setting("advise.traffic-price")
  String trafficPrice = "";

  @Option(
      names = "--transit-price",
      paramLabel = "P",
      description = "The price of a Mbit/s of the 95th percentile for a month.")
  @Setting("advise.transit-price")
  String transitPrice = "";

  @Option(
      names = "--change",
      paramLabel = "RANK",
      description =
          "Print the settings of that change in the list, in place of those for the target.")
  @Nullable Integer change;

  @Mixin FleetOptions fleet = new FleetOptions();
  @Mixin ExpiryOptions expiry = new ExpiryOptions();
  @Mixin ScenarioOptions scenario = new ScenarioOptions();
  @Mixin PeriodOptions period = new PeriodOptions();

  @Override
  List<String> run(Context context, Printer out) throws IOException {
    Advise.Result result = new Advise(context, directory).execute();
    out.put("advice", result);
    AdviceText.print(result, out);
    if (change == null) {
      AdviceText.printPieces(result.configurations(), out);
    }
    ReportCommand.write(context, directory, out);
    if (change != null) {
      AdviceText.printSettings(result.changes(), change, out);
    }
    return result.failures();
  }
}
