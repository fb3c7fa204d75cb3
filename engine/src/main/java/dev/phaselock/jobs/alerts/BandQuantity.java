package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Setup;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** The envelope of a band of {@code analytic}, whether that is emitted or not. */
record BandQuantity(String band, WatchedChannels channels) implements Quantity.OfRecording {

  static BandQuantity parse(Setting item, Setup earlier) {
    Choices.requireAmplitude(item.get("measure"));
    return new BandQuantity(
        band(item, earlier), WatchedChannels.parse(item, earlier.leads()::lead));
  }

  static String band(Setting item, Setup earlier) {
    List<Band> bands = PlvFeature.analytic(item, earlier).bands();
    return Choices.named(item.get("band"), bands, Band::name, "analytic.bands").name();
  }

  @Override
  public String section() {
    return "analytic";
  }

  @Override
  public String text() {
    return "amplitude of " + band + channels.text();
  }

  @Override
  public Scale scale() {
    return Scale.MICROVOLTS;
  }

  @Override
  public Reader open(Layout layout, Values values) {
    int[] leads = channels.among(layout.leads(), layout.recording());
    List<String> names = IntStream.of(leads).mapToObj(layout.leads()::get).toList();
    double[] row = new double[leads.length];
    return new Reader() {
      @Override
      public void record(SpecificRecord record) {}

      @Override
      public void analytic(AnalyticRows rows) {
        if (!rows.design().band().name().equals(band)) {
          return;
        }
        int width = rows.width();
        for (int n = 0; n < rows.count(); n++) {
          for (int i = 0; i < leads.length; i++) {
            int at = n * width + leads[i];
            row[i] = rows.settled()[at] ? rows.amplitudeUv()[at] : Double.NaN;
          }
          values.add(rows.sample(n), names, row);
        }
      }
    };
  }
}
