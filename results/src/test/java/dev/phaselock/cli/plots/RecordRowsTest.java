package dev.phaselock.cli.plots;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordRowsTest {
  private static PlvWindow window(List<Float> pli, List<Float> wpli) {
    return PlvWindow.newBuilder()
        .setSubject("s")
        .setRecording("r")
        .setStartSample(0)
        .setTimeUs(0)
        .setRateHz(100)
        .setChannels(List.of("C3", "C4"))
        .setBand("alpha")
        .setLength(100)
        .setLabel("")
        .setPairs(List.of(0, 1))
        .setSettled(List.of(true, true))
        .setPlv(List.of(0.5f))
        .setPhaseDiffDeg(List.of(0f))
        .setChancePlv(List.of(0.1f))
        .setCiplv(List.of())
        .setPli(pli)
        .setWpli(wpli)
        .setCoherence(List.of())
        .build();
  }

  @Test
  void eachRecordHasItsOwnMeasures() {
    List<String> lastCells = new ArrayList<>();
    RecordRows rows =
        new RecordRows(
            row -> {
              int last = row.columns().size() - 1;
              lastCells.add(row.columns().get(last) + " " + (float) row.number(last));
            });
    for (PlvWindow window :
        List.of(
            window(List.of(), List.of()),
            window(List.of(0.25f), List.of()),
            window(List.of(), List.of(0.75f)))) {
      rows.read(Table.of(window), 0, 1);
    }
    assertThat(lastCells).containsExactly("chance_plv 0.1", "pli 0.25", "wpli 0.75");
  }
}
