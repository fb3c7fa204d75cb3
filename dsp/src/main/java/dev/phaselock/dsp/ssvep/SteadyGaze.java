package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Optional;

/**
 * Turns the sliding windows of one recording into one choice for each steady gaze. A target is
 * chosen once it has been found for half a window, and again only after it was gone for as long.
 */
public final class SteadyGaze {
  private final Look look;
  private final double confidence;
  private final long hopSamples;
  private final int windowsNeeded;

  private int candidate = Trial.NO_TARGET;
  private int windowsFound;
  private int held = Trial.NO_TARGET;
  private int windowsGone;
  private boolean hasChosen;

  SteadyGaze(Look look, Rule rule) {
    this.look = look;
    confidence = rule.confidence();
    hopSamples = Math.max(1, SampleClock.samples(rule.hop(), look.window.rateHz()));
    windowsNeeded = 1 + (int) Math.round(0.49 * look.window.windowSamples() / hopSamples);
  }

  public long hopSamples() {
    return hopSamples;
  }

  /** Takes the next window, and returns the choice if a gaze has just become steady. */
  public Optional<Choice> next(Epoch epoch) {
    Look.Finding finding = look.at(epoch).orElse(null);
    if (finding == null) {
      interrupt();
      return Optional.empty();
    }
    Choice answer = finding.answer();
    int found = answer.probability() < confidence ? Trial.NO_TARGET : answer.target();
    windowsFound = Math.min(windowsNeeded, found == candidate ? windowsFound + 1 : 1);
    candidate = found;
    boolean holds = finding.isPlausible() && finding.best().target() == held;
    windowsGone = holds ? 0 : Math.min(windowsNeeded, windowsGone + 1);
    if (windowsGone == windowsNeeded) {
      held = Trial.NO_TARGET;
    }
    if (found == Trial.NO_TARGET || found == held || windowsFound < windowsNeeded) {
      return Optional.empty();
    }
    hasChosen = true;
    held = found;
    windowsGone = 0;
    return Optional.of(answer);
  }

  /** Whether any gaze has been steady so far. */
  public boolean hasChosen() {
    return hasChosen;
  }

  /** The signal breaks off. A gaze that lasts through the break is not chosen twice. */
  public void interrupt() {
    candidate = Trial.NO_TARGET;
    windowsFound = 0;
  }

  public void save(StateWriter out) {
    out.putInt(candidate);
    out.putInt(windowsFound);
    out.putInt(held);
    out.putInt(windowsGone);
    out.putBoolean(hasChosen);
  }

  public void restore(StateReader in) {
    candidate = in.getInt();
    windowsFound = in.getInt();
    held = in.getInt();
    windowsGone = in.getInt();
    hasChosen = in.getBoolean();
  }
}
