package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.schemas.Floats;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * The PLV or a measure beside it, within a subject or between subjects.
 *
 * @param column also the name of its field in a record
 */
record LockingMeasure(String column, Quantity.Scale scale) {
  private static final Set<Measure> SIGNED =
      EnumSet.of(Measure.WPLI_DEBIASED, Measure.ENVELOPE_CORR, Measure.ACCORR);

  /**
   * Reads the key that names it.
   *
   * @param list the key that names the {@code measured}
   */
  static LockingMeasure parse(Setting given, Set<Measure> measured, String list) {
    if (!given.isPresent() || given.text().equalsIgnoreCase("plv")) {
      return new LockingMeasure("plv", Quantity.Scale.SHARE);
    }
    if (given.is("all")) {
      throw given.error("must name one measure; write an alert for each");
    }
    Measure measure = PlvFeature.measures(given).iterator().next();
    if (!measured.contains(measure)) {
      throw given.error("is " + given.text() + ", which is not measured; add it to " + list);
    }
    return new LockingMeasure(
        measure.column(), SIGNED.contains(measure) ? Quantity.Scale.SIGNED : Quantity.Scale.SHARE);
  }

  /** The mean over the wanted pairs that are settled and have a value, or NaN without any. */
  @SuppressWarnings("unchecked") // Both schemas declare these fields as arrays of floats.
  double mean(
      SpecificRecord window,
      List<Boolean> settled,
      Consumer<Pairs.Visitor> pairs,
      BiPredicate<Integer, Integer> wanted) {
    float[] values =
        Floats.array((List<Float>) window.get(window.getSchema().getField(column).pos()));
    double[] sumAndCount = new double[2];
    pairs.accept(
        (pair, a, b) -> {
          if (settled.get(a) && settled.get(b) && !Float.isNaN(values[pair]) && wanted.test(a, b)) {
            sumAndCount[0] += values[pair];
            sumAndCount[1]++;
          }
        });
    return sumAndCount[0] / sumAndCount[1];
  }
}
