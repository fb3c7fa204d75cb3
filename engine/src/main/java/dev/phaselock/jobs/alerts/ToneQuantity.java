package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.phase.PhaseFeature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.PhaseWindow;
import java.util.List;
import java.util.stream.IntStream;

/** The amplitude at one frequency of {@code phase}. */
record ToneQuantity(double frequencyHz, WatchedChannels channels) implements Quantity.OfRecording {

  static ToneQuantity parse(Setting item, Setup earlier) {
    Choices.requireAmplitude(item.get("measure"));
    List<Double> all =
        earlier
            .feature(PhaseFeature.class)
            .orElseThrow(() -> item.error("needs a phase section; add one"))
            .spec()
            .frequenciesHz();
    if (all.isEmpty()) {
      throw item.error("needs fixed frequencies, and phase.mode is peaks; choose another mode");
    }
    Setting given = item.get("frequency");
    // 120/11 may also be written as the error lists it.
    double frequencyHz =
        all.stream()
            .filter(hz -> given.or(all.size() == 1, typed -> isSame(typed.number(), hz)))
            .findFirst()
            .orElseThrow(
                () ->
                    given.error(
                        "must be one of phase.frequencies: "
                            + String.join(", ", all.stream().map(Numbers::plain).toList())));
    return new ToneQuantity(frequencyHz, WatchedChannels.parse(item, earlier.leads()::lead));
  }

  private static boolean isSame(double oneHz, double otherHz) {
    return Numbers.plain(oneHz).equals(Numbers.plain(otherHz));
  }

  @Override
  public String section() {
    return "phase";
  }

  @Override
  public String text() {
    return "amplitude of " + Numbers.plain(frequencyHz) + " Hz" + channels.text();
  }

  @Override
  public Scale scale() {
    return Scale.MICROVOLTS;
  }

  @Override
  public Reader open(Layout layout, Values values) {
    int[] leads = channels.among(layout.leads(), layout.recording());
    List<String> names = IntStream.of(leads).mapToObj(layout.leads()::get).toList();
    return record -> {
      if (record instanceof PhaseWindow window) {
        int count = window.getFrequenciesHz().size();
        int f = window.getFrequenciesHz().indexOf(frequencyHz);
        values.add(
            window.getSample(),
            names,
            IntStream.of(leads)
                .mapToDouble(lead -> window.getAmplitudeUv().get(lead * count + f))
                .toArray());
      }
    };
  }
}
