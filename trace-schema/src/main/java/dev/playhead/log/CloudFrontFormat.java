package dev.playhead.log;

/** Amazon CloudFront's standard logs. */
final class CloudFrontFormat implements LogFormat {
  @Override
  public String name() {
    return "cloudfront";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return W3cLines.declares(file, "x-edge-");
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions) {
    W3cRequests requests =
        new W3cRequests(
            new HttpRequests(options, new Times(options, assumptions), assumptions), assumptions);
    return new TextReader(file, new W3cLines(requests::parse), assumptions);
  }
}
