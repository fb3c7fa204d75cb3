package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.UnsuitableException;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * A measure of {@code plv}.
 *
 * @param pair two leads, or none for the mean over all pairs
 */
record LockingQuantity(
    PlvFeature plv, LockingMeasure measure, String band, List<LeadSettings.Name> pair)
    implements Quantity.OfRecording {

  static LockingQuantity parse(Setting item, Setup earlier) {
    PlvFeature plv =
        earlier
            .feature(PlvFeature.class)
            .orElseThrow(() -> item.error("needs a plv section; add one"));
    if (plv.byMarkers()) {
      throw item.error("needs sliding windows, and plv.window is markers; give it a duration");
    }
    Setting given = item.get("pair");
    List<LeadSettings.Name> pair =
        given.or(List.of(), list -> list.items().stream().map(earlier.leads()::lead).toList());
    if (given.isPresent() && (pair.size() != 2 || pair.get(0).matches(pair.get(1).text()))) {
      throw given.error("must be two different channels, such as [C3, C4]");
    }
    return new LockingQuantity(
        plv,
        LockingMeasure.parse(item.get("measure"), plv.measures(), "plv.measures"),
        BandQuantity.band(item, earlier),
        pair);
  }

  @Override
  public String section() {
    return "plv";
  }

  @Override
  public String text() {
    return pair.isEmpty()
        ? "mean " + measure.column() + " of " + band
        : "%s of %s at %s-%s"
            .formatted(measure.column(), band, pair.get(0).text(), pair.get(1).text());
  }

  @Override
  public Scale scale() {
    return measure.scale();
  }

  @Override
  public Reader open(Layout layout, Values values) {
    List<Integer> ends = pair.stream().map(layout::lead).toList();
    BiPredicate<Integer, Integer> wanted =
        (a, b) -> ends.isEmpty() || (!a.equals(b) && ends.contains(a) && ends.contains(b));
    Pairs pairs = plv.pairs(layout);
    boolean[] found = {false};
    pairs.forEach((index, a, b) -> found[0] |= wanted.test(a, b));
    if (!found[0]) {
      throw new UnsuitableException(
          pair.isEmpty()
              ? "there is only one channel, and so no pair; name more in channels"
              : "its pair is not measured; add it to plv.pairs");
    }
    return record -> {
      if (record instanceof PlvWindow window && window.getBand().equals(band)) {
        double mean = measure.mean(window, window.getSettled(), pairs::forEach, wanted);
        values.add(window.getStartSample() + window.getLength() - 1, WHOLE, new double[] {mean});
      }
    };
  }
}
