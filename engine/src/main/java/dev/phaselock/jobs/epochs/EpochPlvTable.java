package dev.phaselock.jobs.epochs;

import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.EpochPlv;
import java.util.List;

/** The rows of {@code epoch-plv}. */
record EpochPlvTable(EpochPlv locking) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "label", "channel_a", "channel_b"),
        Column.of(Type.REAL, "frequency_hz", "latency_s"),
        Column.of(Type.INTEGER, "trials"),
        Column.of(Type.VALUE, "plv", "phase_diff_deg", "chance_plv", "ppc", "wpli_debiased"),
        Column.of(Type.INTEGER, "left_out"),
        Column.of(Type.VALUE, "im_sum", "im_abs_sum", "im_square_sum"));
  }

  @Override
  public void write(int step, Cells cells) {
    new Pairs(locking.getChannels().size(), locking.getPairs())
        .forEach(
            (pair, a, b) -> {
              cells.text(locking.getSubject());
              cells.text(locking.getRecording());
              cells.text(locking.getLabel());
              cells.text(locking.getChannels().get(a));
              cells.text(locking.getChannels().get(b));
              cells.real(locking.getFrequencyHz());
              cells.real(locking.getLatencyS());
              cells.integer(locking.getTrials().get(pair));
              cells.value(locking.getPlv().get(pair));
              cells.value(locking.getPhaseDiffDeg().get(pair));
              cells.value(locking.getChancePlv().get(pair));
              cells.value(locking.getPpc().get(pair));
              cells.value(locking.getWpliDebiased().get(pair));
              cells.integer(locking.getAllTrials() - locking.getTrials().get(pair));
              cells.value(locking.getImSum().get(pair));
              cells.value(locking.getImAbsSum().get(pair));
              cells.value(locking.getImSquareSum().get(pair));
              cells.endRow();
            });
  }
}
