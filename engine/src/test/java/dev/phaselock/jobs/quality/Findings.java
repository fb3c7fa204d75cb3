package dev.phaselock.jobs.quality;

import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** The records of one replay. */
record Findings(double rateHz, List<SpecificRecord> records) {
  <R> List<R> only(Class<R> kind) {
    return records.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  List<Event> events(String kind) {
    return only(Event.class).stream().filter(event -> event.getKind().equals(kind)).toList();
  }

  List<Event> events(String kind, String channel) {
    return events(kind).stream().filter(event -> event.getChannel().equals(channel)).toList();
  }

  double timeS(Event event) {
    return event.getSample() / rateHz;
  }

  /** Whether an artefact of the channel holds this time. */
  boolean marks(String channel, double timeS) {
    return events("artefact", channel).stream()
        .anyMatch(
            event -> timeS(event) <= timeS && timeS < timeS(event) + event.getLength() / rateHz);
  }

  double markedS(String channel) {
    return events("artefact", channel).stream().mapToLong(Event::getLength).sum() / rateHz;
  }

  List<ChannelState> states(String channel) {
    return only(QualityWindow.class).stream()
        .map(w -> ChannelState.of(w.getStates().get(w.getChannels().indexOf(channel))))
        .toList();
  }

  /** The mean PLV of two leads over the settled windows that end after this time. */
  double plv(String a, String b, double afterS) {
    return only(PlvWindow.class).stream()
        .filter(window -> window.getStartSample() + window.getLength() > afterS * rateHz)
        .mapToDouble(window -> plv(window, a, b))
        .filter(plv -> !Double.isNaN(plv))
        .average()
        .orElseThrow();
  }

  private static double plv(PlvWindow window, String a, String b) {
    List<String> leads = window.getChannels();
    int i = Math.min(leads.indexOf(a), leads.indexOf(b));
    int j = Math.max(leads.indexOf(a), leads.indexOf(b));
    return window.getSettled().get(i) && window.getSettled().get(j)
        ? window.getPlv().get(i * leads.size() - i * (i + 1) / 2 + j - i - 1)
        : Double.NaN;
  }
}
