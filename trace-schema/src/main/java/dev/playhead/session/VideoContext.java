package dev.playhead.session;

import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Rules;
import dev.playhead.trace.SessionId;
import dev.playhead.trace.VideoFacts;

/** What the sessions of one video share. */
final class VideoContext {
  final VideoLayout layout;
  final VideoFacts facts;
  final Rules rules;
  final SessionListener listener;
  final long idleMicros;

  /** How far apart two requests may be that were made together. */
  final long slackMicros;

  /** After this long it shows whether a new run of requests follows a seek. */
  final long settleMicros;

  VideoContext(VideoLayout layout, Rules rules, SessionListener listener) {
    this.layout = layout;
    this.rules = rules;
    this.listener = listener;
    facts = layout.facts();
    idleMicros = Micros.of(rules.idleSeconds());
    slackMicros = Micros.of(Math.max(2, layout.segmentSeconds()));
    settleMicros = 4 * slackMicros + Micros.of(rules.bufferSeconds());
  }

  String nextSession(Event cause) {
    return SessionId.of(facts.video(), listener.open(cause));
  }
}
