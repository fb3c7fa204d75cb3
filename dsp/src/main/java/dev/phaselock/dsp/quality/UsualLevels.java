package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * Each channel's own past: running means of its measures, over about half a minute. They start at
 * the level of large EEG and stay within what EEG can be, so that a channel that is bad from the
 * start does not become its own standard.
 */
final class UsualLevels {
  private static final float FIRST_FAST_UV = 15;
  private static final float LEAST_FAST_UV = 4;
  private static final float MOST_FAST_UV = 40;
  private static final float FIRST_SWING_UV = 40;
  private static final float LEAST_SWING_UV = 12.5f;
  private static final float MOST_SWING_UV = 75;
  private static final float FIRST_FRAMES = 2;
  private static final float MEMORY_FRAMES = 150;

  /** Once the memory is full, one frame in so many will do. It is no divisor of a window. */
  private static final int STRIDE = 3;

  final float[] fast;
  final float[] swing;
  private final float[] frames;
  private int turn;

  UsualLevels(int channels) {
    fast = new float[channels];
    swing = new float[channels];
    frames = new float[channels];
    Arrays.fill(fast, FIRST_FAST_UV);
    Arrays.fill(swing, FIRST_SWING_UV);
    Arrays.fill(frames, FIRST_FRAMES);
  }

  /** Starts the next frame. */
  void advance() {
    turn = (turn + 1) % STRIDE;
  }

  /** Takes a frame without an artefact. */
  void learn(int channel, float fastUv, float swingUv) {
    if (frames[channel] < MEMORY_FRAMES) {
      move(channel, fastUv, swingUv, 1 / ++frames[channel]);
    } else if (turn == 0) {
      move(channel, fastUv, swingUv, STRIDE / MEMORY_FRAMES);
    }
  }

  /** Takes marked frames, so that a lasting change that EEG could make is accepted in the end. */
  void adapt(int channel, float fastUv, float swingUv, float weightInFrames) {
    move(channel, fastUv, swingUv, weightInFrames / MEMORY_FRAMES);
  }

  private void move(int channel, float fastUv, float swingUv, float share) {
    fast[channel] = moved(fast[channel], fastUv, share, LEAST_FAST_UV, MOST_FAST_UV);
    if (!Float.isNaN(swingUv)) {
      swing[channel] = moved(swing[channel], swingUv, share, LEAST_SWING_UV, MOST_SWING_UV);
    }
  }

  /** A frame counts as twice the level at most, so one outlier hardly moves it. */
  private static float moved(float level, float value, float share, float least, float most) {
    float next = level + share * (Branchless.smaller(value, 2 * level) - level);
    return next < least ? least : (next > most ? most : next);
  }

  void save(StateWriter out) {
    out.putFloats(fast);
    out.putFloats(swing);
    out.putFloats(frames);
    out.putInt(turn);
  }

  void restore(StateReader in) {
    in.getFloats(fast);
    in.getFloats(swing);
    in.getFloats(frames);
    turn = in.getInt();
  }
}
