package dev.playhead.advise.stock;

import dev.playhead.objects.KeyRule;
import dev.playhead.objects.TokenFolder;
import java.util.ArrayList;
import java.util.List;

/**
 * One step from a path with its query to the key, for the servers that have regular expressions.
 * These mean the same to PCRE and to sed, and have no backslash, which each would quote in its own
 * way.
 *
 * @param regex matches the whole text, so it is used with {@code ^} before it
 * @param replacement refers to groups as {@code $1}
 */
record KeyRewrite(String regex, String replacement) {
  /** Together they do what {@link KeyRule#key} does. */
  static List<KeyRewrite> of(KeyRule rule) {
    List<KeyRewrite> steps = new ArrayList<>();
    for (TokenFolder folder : rule.folders()) {
      steps.add(new KeyRewrite(folder.regex(), "$1" + TokenFolder.BLANK + "$2"));
    }
    for (String name : rule.parameters()) {
      steps.add(new KeyRewrite("([^?]*[?](.*&)?)" + name + "=[^&;]*(&(.*))?$", "$1$4"));
    }
    if (!rule.parameters().isEmpty()) {
      steps.add(new KeyRewrite("(.*)[?&]$", "$1"));
    }
    return steps;
  }

  /** The replacement as sed and Varnish write it. */
  String withBackslashes() {
    return replacement.replace('$', '\\');
  }
}
