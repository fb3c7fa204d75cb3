package dev.phaselock.bridge.live;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.schemas.Notice;
import java.util.Locale;

/** The words for what happens to a live recording. */
final class NoticeTexts {
  private NoticeTexts() {}

  static Notice lost(long firstSample, long count, boolean exact) {
    String detail =
        exact
            ? count + " samples never arrived; the count is exact"
            : "about %d samples never arrived; the count is estimated from the clock, so locked phase may step here"
                .formatted(count);
    return new Notice("lost", firstSample, count, "", detail);
  }

  static Notice noise(long sample, long bytes, boolean counted) {
    String doubt = counted ? "" : "; the stream has no counter, so locked phase may step here";
    return new Notice("noise", sample, 0, "", bytes + " bytes could not be decoded" + doubt);
  }

  static Notice leap(long sample, String whose, double byUs) {
    String detail =
        String.format(Locale.ROOT, "%s leapt by %+.4f s; indices go on", whose, byUs / 1e6);
    return new Notice("clock-leap", sample, 0, "", detail);
  }

  static Notice reconnect(long sample, String cause) {
    return new Notice("reconnect", sample, 0, "", cause);
  }

  static Notice wrongRate(long sample, double measuredHz, double nominalHz) {
    String detail =
        String.format(
            Locale.ROOT,
            "samples come at %.1f Hz, not at the stated %s Hz, so frequencies are off; check --rate and --channels",
            measuredHz,
            Numbers.precise(nominalHz));
    return new Notice("warning", sample, 0, "", detail);
  }
}
