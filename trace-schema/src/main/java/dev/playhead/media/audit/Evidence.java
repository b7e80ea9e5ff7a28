package dev.playhead.media.audit;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** What some visits show, by title. That of other visits adds up, also over appends. */
public final class Evidence implements Serializable {
  private static final long serialVersionUID = 1;

  transient Map<String, TitleEvidence> titles = new HashMap<>();

  /** Takes the other's over, which is not to be used again. */
  public void add(Evidence other) {
    other.titles.forEach(
        (name, theirs) -> {
          TitleEvidence earlier = titles.putIfAbsent(name, theirs);
          if (earlier != null) {
            earlier.add(theirs);
          }
        });
  }

  TitleEvidence of(String title) {
    return titles.computeIfAbsent(title, unused -> new TitleEvidence());
  }

  TitleEvidence of(Track track) {
    TitleEvidence title = of(track.title());
    title.note(track);
    return title;
  }

  /** Titles may be a million, which is too many for Java's own form. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeInt(titles.size());
    for (Map.Entry<String, TitleEvidence> title : titles.entrySet()) {
      out.writeUTF(title.getKey());
      title.getValue().write(out);
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    titles = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      titles.put(in.readUTF(), TitleEvidence.read(in));
    }
  }
}
