package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Notice;
import dev.phaselock.schemas.avro.Event;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** One recording's output. */
record RecordingOutput(
    Block.Header header,
    WallClock clock,
    Consumer<SpecificRecord> records,
    Consumer<AnalyticRows> stages)
    implements Output {
  @Override
  public void emit(SpecificRecord record) {
    records.accept(record);
  }

  @Override
  public void share(AnalyticRows rows) {
    stages.accept(rows);
  }

  @Override
  public void event(EventKind kind, long sample, long length, String channel, String detail) {
    notice(new Notice(kind.label(), sample, length, channel, detail));
  }

  void notice(Notice notice) {
    emit(
        new Event(
            header.subject(),
            header.recording(),
            notice.kind(),
            notice.sample(),
            notice.length(),
            notice.channel(),
            notice.detail(),
            timeUs(notice.sample())));
  }

  @Override
  public long timeUs(long sample) {
    return clock.timeUs(sample);
  }
}
