package dev.phaselock.cli.bench;

import dev.phaselock.schemas.avro.Trigger;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Compares the triggers that the job has written with those that left the relay's socket. A delay
 * runs from when the trigger's newest sample was taken, so it includes the wait for its block.
 */
final class TriggerDelays {
  private final List<Trigger> written = new ArrayList<>();

  void add(Trigger trigger) {
    written.add(trigger);
  }

  /** One that the relay has dropped counts as endlessly late, or it would flatter the quantiles. */
  String report(RelaySocket socket, Load load, int warmUpS) throws IOException {
    Map<RelaySocket.Key, Long> arrivalsNs = socket.arrivalsNs("sample");
    Delays delays = new Delays();
    long inTime = 0;
    for (Trigger trigger : written) {
      long takenNs = load.nanos(trigger.getSampleTimeUs());
      if (load.isAfter(warmUpS, takenNs)) {
        Long heardNs =
            arrivalsNs.get(
                new RelaySocket.Key(Integer.parseInt(trigger.getSubject()), trigger.getSample()));
        delays.add(heardNs == null ? Long.MAX_VALUE : heardNs - takenNs);
        inTime += heardNs != null && heardNs < load.nanos(trigger.getTimeUs()) ? 1 : 0;
      }
    }
    return String.format(
        Locale.ROOT,
        "triggers, from the sample to the relay's socket: %s; %.1f%% in time",
        delays,
        100.0 * (double) inTime / (double) delays.count());
  }
}
