package dev.phaselock.cli.demo;

import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.cli.simulate.Truth;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.schemas.avro.PlvWindow;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Averages the first value of each kind of record, and prints it beside the simulated truth. */
final class Scoreboard implements Consumer<Result> {
  private static final String ROW = "%-8s %9s %7s %10s %6s %9s %7s %10s%n";

  /** The mean size and the mean direction of some complex values. */
  private static final class Mean {
    Complex direction = new Complex(0, 0);
    double size;
    int count;

    void add(double modulus, double angleDeg) {
      direction = direction.plus(Complex.polar(1, Math.toRadians(angleDeg)));
      size += modulus;
      count++;
    }

    String size() {
      return count == 0 ? "-" : fraction(size / count);
    }

    String angle() {
      return count == 0 ? "-" : degrees(Math.toDegrees(direction.angleRad()));
    }
  }

  private static final class Score {
    final Mean phase = new Mean();
    final Mean plv = new Mean();
    int trials;
    int correct;
  }

  private final RecordCodec codec = new RecordCodec();
  private final Map<String, Score> scores = new HashMap<>();

  @Override
  public void accept(Result result) {
    try {
      add(score(result.owner().name()), codec.decode(result.topic(), result.value()));
    } catch (MalformedRecordException e) {
      throw new IllegalStateException(e);
    }
  }

  private Score score(String owner) {
    return scores.computeIfAbsent(owner, unused -> new Score());
  }

  private static void add(Score score, SpecificRecord record) {
    if (record instanceof PhaseWindow window) {
      score.phase.add(window.getAmplitudeUv().get(0), window.getLockedPhaseDeg().get(0));
    } else if (record instanceof PlvWindow window && !window.getSettled().contains(false)) {
      score.plv.add(window.getPlv().get(0), window.getPhaseDiffDeg().get(0));
    } else if (record instanceof InterPlvWindow window && !window.getSettled().contains(false)) {
      score.plv.add(window.getPlv().get(0), window.getPhaseDiffDeg().get(0));
    } else if (record instanceof Decision decision) {
      score.trials++;
      score.correct += decision.getTarget().equals(decision.getExpected()) ? 1 : 0;
    }
  }

  void print(DemoLab lab, PrintWriter out) {
    out.printf(
        "%n%-8s %17s %17s %17s %10s%n", "", "phase, deg", "alpha PLV", "alpha lag, deg", "SSVEP");
    out.printf(
        "%-8s %17s %17s %17s %10s%n", "", "C3 at 20 Hz", "C3 with C4", "C4 minus C3", "trials");
    out.printf(
        ROW, "subject", "measured", "truth", "measured", "truth", "measured", "truth", "correct");
    for (Simulation recording : lab.recordings()) {
      Score score = score(recording.subject());
      Truth truth = lab.simulator().truth(recording);
      Truth.Plv pair = truth.plv().get(0);
      out.printf(
          ROW,
          recording.subject(),
          score.phase.angle(),
          degrees(truth.phase().get(0).lockedPhaseDeg()),
          score.plv.size(),
          fraction(pair.plv()),
          score.plv.angle(),
          degrees(pair.phaseDiffDeg()),
          score.correct + " of " + score.trials);
    }
    lab.simulator().truthBetween(lab::recording).stream()
        .findFirst()
        .ifPresent(
            truth -> {
              Mean between = score(truth.group()).plv;
              out.printf(
                  "%nBetween %s and %s, at %s: PLV %s (truth %s), lag %s deg (truth %s)%n",
                  truth.subjectA(),
                  truth.subjectB(),
                  truth.channelA(),
                  between.size(),
                  fraction(truth.plv()),
                  between.angle(),
                  degrees(truth.phaseDiffDeg()));
            });
    if (score(lab.recordings().get(0).subject()).plv.count == 0) {
      out.println("No PLV window has settled in so short a recording; raise --seconds.");
    }
    out.println();
    out.flush();
  }

  private static String degrees(double angleDeg) {
    return String.format(Locale.ROOT, "%.1f", SampleClock.wrapped(angleDeg));
  }

  private static String fraction(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }
}
