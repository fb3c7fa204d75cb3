package dev.phaselock.bridge.live.lsl;

import com.sun.jna.Pointer;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.lsl.Resolver.Offer;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One open stream, with its timestamps brought to this computer's steady clock. */
final class Inlet implements AutoCloseable {
  private static final int BUFFER_S = 60;
  private static final double TIMEOUT_S = 5;
  private static final int TIMED_OUT = -1;
  private static final long CORRECTION_EVERY_US = 1_000_000;

  private final Liblsl lsl;
  private final Pointer inlet;
  private final int channels;
  private final int[] error = new int[1];
  private final SenderClock clock = new SenderClock();
  private long correctedAtUs;

  Inlet(Liblsl lsl, Offer offer) throws IOException {
    this.lsl = lsl;
    channels = offer.channels();
    if (channels < 1 || channels > Limits.MAX_CHANNELS) {
      throw new IOException(
          "%s has %d channels, outside 1 to %d".formatted(offer, channels, Limits.MAX_CHANNELS));
    }
    // liblsl's own recovery would hide that samples were lost.
    Pointer created = lsl.lsl_create_inlet(offer.info(), BUFFER_S, 0, 0);
    if (created == null) {
      throw new IOException("liblsl cannot open " + offer);
    }
    inlet = created;
    try {
      lsl.lsl_open_stream(inlet, TIMEOUT_S, error);
      check();
      correct();
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Each channel's label, type and unit, which are empty where the sender gives none. */
  List<Signal> signals(double rateHz) throws IOException {
    Pointer info = lsl.lsl_get_fullinfo(inlet, TIMEOUT_S, error);
    check();
    List<Signal> signals = new ArrayList<>();
    Pointer channel = lsl.lsl_child(lsl.lsl_child(lsl.lsl_get_desc(info), "channels"), "channel");
    for (int c = 0; c < channels; c++) {
      String label = lsl.lsl_child_value_n(channel, "label").strip();
      signals.add(
          new Signal(
              label.isEmpty() ? lsl.lsl_child_value_n(channel, "name").strip() : label,
              lsl.lsl_child_value_n(channel, "type").strip(),
              lsl.lsl_child_value_n(channel, "unit").strip(),
              rateHz));
      channel = lsl.lsl_next_sibling_n(channel, "channel");
    }
    lsl.lsl_destroy_streaminfo(info);
    return signals;
  }

  /** Fills {@code values} and returns their time in µs, or NaN if none came in time. */
  double pull(float[] values, double timeoutS) throws IOException {
    return steadyUs(lsl.lsl_pull_sample_f(inlet, values, channels, timeoutS, error));
  }

  /** Adds a waiting sample's channels as texts and returns their time in µs, or else NaN. */
  double pull(List<String> texts) throws IOException {
    Pointer[] pointers = new Pointer[channels];
    double stampS = lsl.lsl_pull_sample_str(inlet, pointers, channels, 0, error);
    for (Pointer pointer : pointers) {
      if (pointer != null) {
        texts.add(pointer.getString(0, "UTF-8"));
        lsl.lsl_destroy_string(pointer);
      }
    }
    return steadyUs(stampS);
  }

  boolean isTimedByArrival() {
    return clock.isTimedByArrival();
  }

  private double steadyUs(double stampS) throws IOException {
    if (error[0] != TIMED_OUT) {
      check();
    }
    if (stampS == 0) {
      return Double.NaN;
    }
    long nowUs = HostClock.steadyUs();
    if (nowUs - correctedAtUs > CORRECTION_EVERY_US) {
      correct();
    }
    return clock.steadyUs(stampS * 1e6, nowUs);
  }

  private void correct() throws IOException {
    double correctionS = lsl.lsl_time_correction(inlet, TIMEOUT_S, error);
    check();
    // The least of several readings has had no pause between its two halves.
    double localOffsetUs = Double.POSITIVE_INFINITY;
    for (int i = 0; i < 3; i++) {
      double localUs = lsl.lsl_local_clock() * 1e6;
      correctedAtUs = HostClock.steadyUs();
      localOffsetUs = Math.min(localOffsetUs, (double) correctedAtUs - localUs);
    }
    clock.correct(correctionS * 1e6 + localOffsetUs, HostClock.wallOffsetUs());
  }

  private void check() throws IOException {
    if (error[0] != 0) {
      throw new IOException(
          error[0] == TIMED_OUT
              ? "the stream does not answer; let ports 16571 to 16604 through the firewalls"
              : "the stream has gone");
    }
  }

  @Override
  public void close() {
    lsl.lsl_destroy_inlet(inlet);
  }
}
