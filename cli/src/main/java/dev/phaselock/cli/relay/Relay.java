package dev.phaselock.cli.relay;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Sends each new message once to every receiver. */
final class Relay {
  private static final int REMEMBERED = 200_000;

  private final List<Receiver> receivers;
  private final List<String> subjects;
  private final Set<String> seen = new LinkedHashSet<>();
  private long sent;
  private long repeats;
  private long late;

  /** Without subjects, everyone's messages are sent. */
  Relay(List<Receiver> receivers, List<String> subjects) {
    this.receivers = receivers;
    this.subjects = subjects;
  }

  /** An old message is only remembered. */
  void accept(Message message, boolean isOld) {
    if (!subjects.isEmpty() && !subjects.contains(message.subject())) {
      return;
    }
    boolean isFirst = seen.add(message.id());
    if (seen.size() > REMEMBERED) {
      Iterator<String> oldest = seen.iterator();
      oldest.next();
      oldest.remove();
    }
    if (isOld) {
      return;
    }
    if (!isFirst) {
      repeats++;
    } else if (message.isLate()) {
      late++;
    } else {
      receivers.forEach(receiver -> receiver.send(message));
      sent++;
    }
  }

  String summary() {
    return "Relayed %d messages; dropped %d repeats, and %d that came too late."
        .formatted(sent, repeats, late);
  }
}
