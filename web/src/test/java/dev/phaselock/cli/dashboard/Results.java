package dev.phaselock.cli.dashboard;

import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Records as the job would send them, at 100 Hz. */
final class Results {
  private Results() {}

  static void send(Lab lab, SpecificRecord record, long nowMs) throws MalformedRecordException {
    lab.add(
        Envelope.of(
            ResultTypes.of(record.getClass()), new RecordCodec().encode(record), nowMs, nowMs));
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

  /** One second of Cz and Oz. */
  static QualityWindow quality(String subject, int second, long startMs, ChannelState... states) {
    QualityWindow window = new QualityWindow();
    window.setSubject(subject);
    window.setRecording("r");
    window.setStartSample(100L * second);
    window.setTimeUs(1000 * (startMs + 1000L * second));
    window.setRateHz(100);
    window.setLength(100);
    window.setChannels(List.of("Cz", "Oz"));
    window.setRmsUv(Floats.of(12, 340));
    window.setMainsUv(Floats.of(1, 2));
    window.setStates(Stream.of(states).map(ChannelState::code).toList());
    return window;
  }

  /** Ten seconds of Cz at 10 Hz and of Oz at 21 Hz, which is far beyond the usual scale. */
  static Block samples(String subject) {
    float[] samplesUv = new float[2000];
    for (int n = 0; n < 1000; n++) {
      samplesUv[2 * n] = (float) (20 * Math.cos(2 * Math.PI * 0.10 * n));
      samplesUv[2 * n + 1] = (float) (900 * Math.cos(2 * Math.PI * 0.21 * n));
    }
    Block.Header header = new Block.Header(subject, "r", "p", 100, List.of("Cz", "Oz"));
    return new Block(header, 0, 0, samplesUv, List.of(), List.of(), false);
  }

  static Event event(
      String subject, String recording, String kind, long sample, String channel, long startMs) {
    return new Event(
        subject, recording, kind, sample, 0L, channel, "why", 1000 * (startMs + 10 * sample));
  }
}
