package dev.playhead.trace;

/** Why a line was passed over on purpose. */
public enum Skip implements LineOutcome {
  HEADER("header"),
  BLANK("blank"),
  CONTINUATION("rest of a multi-line record"),
  NOT_PLAYBACK("not playback"),
  NOT_MEDIA("not media"),
  NOT_SERVED("not a served GET"),
  OTHER_LOG("line of another log"),
  FILTERED("filtered out"),
  DROPPED("dropped by the mapping"),
  DUPLICATE("duplicate"),
  FORGOTTEN("forgotten"),
  HALF_WRITTEN("half written"),
  INGESTED_BEFORE("ingested before");

  private final String label;

  Skip(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}
