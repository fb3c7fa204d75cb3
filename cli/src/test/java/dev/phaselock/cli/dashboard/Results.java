package dev.phaselock.cli.dashboard;

import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Records as the job would send them, at 100 Hz. */
final class Results {
  private Results() {}

  static void send(Lab lab, SpecificRecord record, long nowMs) throws MalformedRecordException {
    lab.add(Envelope.of(Topic.of(record), new RecordCodec().encode(record), nowMs, nowMs));
  }

  static PhaseWindow phase(String subject, String recording, long sample, long startMs) {
    return new PhaseWindow(
        subject,
        recording,
        sample,
        1000 * (startMs + 10 * sample),
        100.0,
        List.of("Cz", "Oz"),
        List.of(10.0, 12.0),
        Floats.of(0, 0, 0, 0),
        Floats.of(1, 2, 7, 3),
        Floats.of(10, 20, 30, 40),
        List.of());
  }

  static Event event(
      String subject, String recording, String kind, long sample, String channel, long startMs) {
    return new Event(
        subject, recording, kind, sample, 0L, channel, "why", 1000 * (startMs + 10 * sample));
  }
}
