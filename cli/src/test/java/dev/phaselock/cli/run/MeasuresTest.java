package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Programs;
import dev.phaselock.testing.Checkout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every measure on real EEG, against NumPy and SciPy at the full rate, in float64. */
class MeasuresTest {
  private static final String NUMPY =
      """
      import sys, mne, numpy as np, pandas as pd
      from scipy import signal
      raw = mne.io.read_raw(sys.argv[1], preload=True, verbose="error")
      x = dict(zip((name.strip(".").lower() for name in raw.ch_names), raw.get_data()))
      carrier = np.exp(2j * np.pi * 10 * np.arange(raw.n_times) / 160)
      sos = signal.ellip(signal.ellipord(2, 3, 0.1, 70, fs=160)[0], 0.1, 70, 2, fs=160, output="sos")
      rows = pd.read_csv(sys.argv[2] + "/plv.csv").query("settled")
      z = {c: signal.sosfiltfilt(sos, x[c.lower()] / carrier) for c in {*rows.channel_a, *rows.channel_b}}
      errors = []
      for row in rows.itertuples():
          at = [n for n in range(row.start_sample, row.start_sample + 640) if n % 3 == 0]
          a, b = z[row.channel_a][at], z[row.channel_b][at]
          cross = b * a.conj()
          unit = np.mean(cross / abs(cross))
          errors.append({
              "plv": row.plv - abs(unit),
              "ciplv": row.ciplv - abs(unit.imag) / np.sqrt(1 - unit.real**2),
              "pli": row.pli - abs(np.mean(np.sign(cross.imag))),
              "wpli": row.wpli - abs(cross.imag.sum()) / abs(cross.imag).sum(),
              "coherence": row.coherence - abs(cross.sum()) / np.linalg.norm(a) / np.linalg.norm(b)})
      for name, error in pd.DataFrame(errors).abs().items():
          print(name, error.mean(), error.max())
      errors = []
      for row in pd.read_csv(sys.argv[2] + "/itpc.csv").itertuples():
          onsets = np.round(160 * raw.annotations.onset[raw.annotations.description == row.label])
          n = np.arange(159)
          trials = signal.detrend(x[row.channel.lower()][onsets.astype(int)[:, None] + n])
          sums = trials @ (signal.windows.triang(159) * np.exp(-2j * np.pi * row.frequency_hz * n / 160))
          errors.append(abs(row.itpc * np.exp(1j * np.radians(row.phase_deg)) - np.mean(sums / abs(sums))))
      print("itpc", np.mean(errors), np.max(errors))
      """;

  @Test
  void agreeWithNumPy(@TempDir Path folder) throws Exception {
    Path recording = Checkout.shared("data/eegmmidb/S001R03.edf");
    String python = Programs.python("mne, pandas, scipy");
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            channels: [FCz, C3, C4, Oz]
            analytic: {bands: [{name: alpha, center: 10, pass: 2, stop: 3}], ensemble: 1, emit: false}
            plv: {window: 4s, hop: 1s, measures: all}
            itpc: {frequencies: [4.5, 10], window: 1s}
            """);
    Cli.run("run", "-c", config, "-o", folder, "--subject", "s", recording).succeeded();
    List<String> errors =
        Programs.output(python, "-c", NUMPY, recording, folder.resolve("s/S001R03"))
            .lines()
            .toList();
    errors.forEach(System.out::println);
    assertThat(errors).hasSize(6);
    for (String line : errors) {
      String[] nameMeanAndWorst = line.split(" ", -1);
      assertThat(Double.parseDouble(nameMeanAndWorst[1])).as(line).isLessThan(0.003);
      // Each sign that a hair's difference turns moves the PLI by 0.01.
      assertThat(Double.parseDouble(nameMeanAndWorst[2]))
          .as(line)
          .isLessThan(line.startsWith("pli") ? 0.06 : 0.02);
    }
  }
}
