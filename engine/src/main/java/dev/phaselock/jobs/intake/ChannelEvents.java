package dev.phaselock.jobs.intake;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.leads.FlatMask;
import dev.phaselock.dsp.leads.Repair;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import java.util.List;

/** Words what happens to single channels as events. */
final class ChannelEvents implements Repair.Listener, FlatMask.Listener {
  /** Blocks do not state an amplifier's range, but none in use is narrower than a millivolt. */
  private static final float LOWEST_RAIL_UV = 990;

  private final List<String> names;
  private final Output output;
  private long gapFrom;
  private long gapLength;

  ChannelEvents(List<String> names, Output output) {
    this.names = names;
    this.output = output;
  }

  /** A short gap is one event, and not one for each channel. */
  void shortGap(long from, long length) {
    gapFrom = from;
    gapLength = length;
    output.event(EventKind.FILLED, from, length, "", "a short gap was interpolated");
  }

  @Override
  public void filled(int channel, long from, long length) {
    if (from != gapFrom || length != gapLength) {
      output.event(
          EventKind.FILLED,
          from,
          length,
          names.get(channel),
          "a short run of NaN was interpolated");
    }
  }

  @Override
  public void lasting(int channel, long from) {
    output.event(
        EventKind.MISSING, from, 0, names.get(channel), "the channel has had no value for 2 s");
  }

  @Override
  public void left(int channel, long from, long length, boolean recovered) {
    output.event(
        EventKind.NAN, from, length, names.get(channel), "the channel's values are left empty");
    if (recovered) {
      output.event(
          EventKind.RECOVERED,
          from + length,
          length,
          names.get(channel),
          "the channel has values again");
    }
  }

  @Override
  public void flat(int channel, long sample, float valueUv) {
    String value = Numbers.plain(valueUv) + " uV";
    output.event(
        EventKind.FLAT,
        sample,
        0,
        names.get(channel),
        "the channel has stood at " + value + " for 2 s; its values are left empty");
    if (Math.abs(valueUv) >= LOWEST_RAIL_UV) {
      output.event(
          EventKind.RAILED,
          sample,
          0,
          names.get(channel),
          value + " is likely the amplifier's limit; check the electrode");
    }
  }

  @Override
  public void recovered(int channel, long sample, long flatFor) {
    output.event(
        EventKind.RECOVERED, sample, flatFor, names.get(channel), "the channel moves again");
  }
}
