package dev.phaselock.cli.ssvep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bounds on {@code auto} are a third fewer errors than MetaBCI 0.1.2's best method makes. */
class RecordedSsvepTest {
  @TempDir Path folder;

  @Test
  void twelveTargetsAtOneSecond() throws IOException {
    evaluate("ssvep-12", "auto", "auto,projection,fbcca,etrca,tdca", "1s");
    assertThat(Totals.accuracy(folder, "auto", 1)).isGreaterThan(0.985);
    assertThat(Totals.accuracy(folder, "projection", 1)).isGreaterThan(0.87);
    assertThat(Totals.accuracy(folder, "fbcca", 1)).isGreaterThan(0.45);
    assertThat(Totals.accuracy(folder, "etrca", 1)).isGreaterThan(0.96);
    assertThat(Totals.accuracy(folder, "tdca", 1)).isGreaterThan(0.95);
  }

  @Test
  void twelveTargetsAtHalfASecond() throws IOException {
    evaluate("ssvep-12", "auto", "auto", "0.5s");
    assertThat(Totals.accuracy(folder, "auto", 0.5)).isGreaterThan(0.947);
  }

  @Test
  void twelveTargetsFromOneBipolarLead() throws IOException {
    evaluate("ssvep-12", "auto\n  spatial: bipolar", "projection", "1s");
    assertThat(Totals.accuracy(folder, "projection", 1)).isGreaterThan(0.72);
  }

  @Test
  void thirtyTwoTargetsFromRawSignals() throws IOException {
    evaluate("ssvep-32", "auto", "auto", "1s");
    assertThat(Totals.accuracy(folder, "auto", 1)).isGreaterThan(0.769);
  }

  private void evaluate(String name, String method, String methods, String window)
      throws IOException {
    Path data = Checkout.shared("data/" + name);
    String yaml = Files.readString(data.resolve("targets.yaml")).replace("auto", method);
    Path config = Files.writeString(folder.resolve("lab.yaml"), yaml);
    Cli.run("evaluate", "-c", config, "-o", folder, "--methods", methods, "--windows", window, data)
        .succeeded();
  }
}
