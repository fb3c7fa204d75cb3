package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Programs;
import dev.phaselock.testing.Checkout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The named bands, the further measures and {@code epochs} on real EEG, against MNE and NumPy. */
class ConnectivityTest {
  private static final String NUMPY =
      """
      import sys, mne, numpy as np, pandas as pd
      from scipy import signal, stats
      raw = mne.io.read_raw(sys.argv[1], preload=True, verbose="error")
      x = dict(zip((name.strip(".").lower() for name in raw.ch_names), raw.get_data() * 1e6))
      errors = []

      def debiased(im):
          products = np.outer(im, im)[np.triu_indices(im.size, 1)]
          return products.sum() / abs(products).sum()

      def pearson(u, v):
          return np.corrcoef(u, v)[0, 1]

      def about(a, b, m, n):
          u, v = np.sin(a - m), np.sin(b - n)
          return u @ v / np.sqrt(u @ u * (v @ v))

      edges = dict(delta=(1, 4), theta=(4, 8), alpha=(8, 13), beta=(13, 30), gamma=(30, 45))
      for band, rows in pd.read_csv(sys.argv[2] + "/plv.csv").query("settled").groupby("band"):
          z = {c: signal.hilbert(mne.filter.filter_data(x[c.lower()], 160, *edges[band], verbose="error"))
               for c in {*rows.channel_a, *rows.channel_b}}
          for row in rows.itertuples():
              a, b = (z[c][row.start_sample:row.start_sample + 640] for c in (row.channel_a, row.channel_b))
              p, q, im = np.angle(a), np.angle(b), (b * a.conj()).imag
              minus, plus = np.exp(1j * (p - q)).mean(), np.exp(1j * (p + q)).mean()
              errors.append({band: row.plv - abs(minus)})
              if band == "alpha":
                  m, n = (np.angle(plus) + np.angle(minus)) / 2, (np.angle(plus) - np.angle(minus)) / 2
                  orthogonal = [abs(pearson(abs(s), abs(im) / abs(s))) for s in (a, b)]
                  errors.append({
                      "wpli_debiased": row.wpli_debiased - debiased(im),
                      "envelope_corr": row.envelope_corr - pearson(abs(a), abs(b)),
                      "envelope_corr_orth": row.envelope_corr_orth - np.mean(orthogonal),
                      "ccorr": row.ccorr - abs(about(p, q, stats.circmean(p), stats.circmean(q))),
                      "accorr": row.accorr - about(p, q, m, n)})

      def trials(row, channel):
          onsets = np.round(160 * raw.annotations.onset[raw.annotations.description == row.label])
          order = int(6 / row.frequency_hz * 80 + 0.5)
          n = np.arange(1 - order, order)
          at = (onsets + np.floor(row.latency_s * 160 + 0.5)).astype(int)[:, None] + n
          at = at[(at[:, 0] >= 0) & (at[:, -1] < raw.n_times)]
          weights = 2 * (order - abs(n)) / order**2 * np.exp(-2j * np.pi * row.frequency_hz * n / 160)
          return signal.detrend(x[channel.lower()][at]) @ weights

      worst = []
      for row in pd.read_csv(sys.argv[2] + "/epoch-phase.csv").itertuples():
          a = trials(row, row.channel)
          worst += [row.trials - a.size, row.amplitude_uv - abs(a).mean(),
                    row.itpc * np.exp(1j * np.radians(row.phase_deg)) - np.mean(a / abs(a))]
      for row in pd.read_csv(sys.argv[2] + "/epoch-plv.csv").itertuples():
          cross = trials(row, row.channel_b) * trials(row, row.channel_a).conj()
          lags = np.angle(cross)
          worst += [row.plv * np.exp(1j * np.radians(row.phase_diff_deg)) - np.exp(1j * lags).mean(),
                    row.ppc - np.cos(lags[:, None] - lags)[np.triu_indices(lags.size, 1)].mean(),
                    row.wpli_debiased - debiased(cross.imag)]
      print("epochs", np.max(np.abs(worst)))
      for name, error in pd.DataFrame(errors).abs().items():
          print(name, error.mean())
      """;

  @Test
  void agreeWithMneAndNumPy(@TempDir Path folder) throws Exception {
    Path recording = Checkout.shared("data/eegmmidb/S003R04.edf");
    String python = Programs.python("mne, pandas, scipy");
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            channels: [FCz, C3, Oz]
            analytic: {bands: [delta, theta, alpha, beta, gamma], ensemble: 1, emit: false}
            plv: {window: 4s, hop: 3s, measures: all}
            epochs: {from: -500ms, to: 1s, step: 250ms, frequencies: [4.5, 10, 31]}
            """);
    Cli.run("run", "-c", config, "-o", folder, "--subject", "s", recording).succeeded();
    Map<String, Double> errors = new TreeMap<>();
    Programs.output(python, "-c", NUMPY, recording, folder.resolve("s/S003R04"))
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(words -> errors.put(words[0], Double.valueOf(words[1])));
    System.out.println(errors);
    assertThat(errors).hasSize(11);
    assertThat(errors.remove("epochs")).isLessThan(0.001);
    // The phases of a rhythm have almost no mean direction, so the least change of filter turns it.
    assertThat(errors.remove("ccorr")).isLessThan(0.03);
    assertThat(errors.remove("delta")).isLessThan(0.03);
    assertThat(errors).allSatisfy((name, error) -> assertThat(error).isLessThan(0.005));
  }
}
