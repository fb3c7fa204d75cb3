package dev.phaselock.dsp.quality;

import static dev.phaselock.dsp.quality.Artefact.NONE;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest frames open, since an artefact is seen only after it has begun. Then it joins
 * them into artefacts and windows, and tells the listener.
 */
final class Verdicts {
  /** A swing is centred on the frame before the one that shows it, and starts a frame earlier. */
  static final int OPEN_FRAMES = 2;

  /** A longer artefact is told in pieces. */
  static final int LONGEST_ARTEFACT_FRAMES = 25;

  /** Above the code of every artefact. */
  private static final long NOISY = 64;

  /** Added to the code of a channel that lacks a value in the frame. */
  private static final long MISSING = 128;

  private static final long[] CLEAN = {};

  /** One frame, and its window's levels if it is the last of it. */
  private static final class Frame {
    final long from;
    long to;

    /** Each channel's code, or empty while all are {@link Artefact#NONE}, as is usual. */
    long[] codes;

    WindowMeter.@Nullable Levels levels;

    Frame(long from, long to, long[] codes) {
      this.from = from;
      this.to = to;
      this.codes = codes;
    }
  }

  private final long longestArtefact;
  private final QualityMonitor.Listener listener;
  private final List<Frame> open = new ArrayList<>();
  private final ChannelState[] states;
  private long[] artefactCode;
  private long[] artefactFrom;
  private int artefactsGoingOn;
  private long windowFrom;
  private long decidedUntil;

  Verdicts(QualityDesign design, int channels, QualityMonitor.Listener listener) {
    this.listener = listener;
    longestArtefact = (LONGEST_ARTEFACT_FRAMES - 1) * design.frameSamples();
    states = new ChannelState[channels];
    Arrays.fill(states, ChannelState.GOOD);
    artefactCode = new long[channels];
    artefactFrom = new long[channels];
  }

  void start(long sample) {
    windowFrom = sample;
    decidedUntil = sample;
  }

  /** Nothing before this sample will be marked any more. */
  long decidedUntil() {
    return decidedUntil;
  }

  /** The end of the latest frame. */
  long judgedUntil() {
    return open.isEmpty() ? decidedUntil : open.get(open.size() - 1).to;
  }

  /** Opens the frame that ends at this sample. */
  void open(long to) {
    open.add(new Frame(judgedUntil(), to, CLEAN));
  }

  /** Marks the latest frame, and so many before it. */
  void mark(int channel, long code, int framesBefore) {
    for (int i = Math.max(0, open.size() - 1 - framesBefore); i < open.size(); i++) {
      long[] codes = codes(open.get(i));
      codes[channel] = (codes[channel] & MISSING) | Math.max(codes[channel] & ~MISSING, code);
    }
  }

  void markNoisy(int channel) {
    mark(channel, NOISY, 0);
  }

  void markMissing(int channel) {
    codes(open.get(open.size() - 1))[channel] |= MISSING;
  }

  private long[] codes(Frame frame) {
    if (frame.codes.length == 0) {
      frame.codes = new long[states.length];
    }
    return frame.codes;
  }

  /** Makes the latest frame the last of its window. */
  void endWindow(WindowMeter.Levels levels) {
    open.get(open.size() - 1).levels = levels;
  }

  /** Decides the frames that no later one can reach. */
  void decide() {
    while (open.size() > OPEN_FRAMES) {
      decide(open.remove(0));
    }
  }

  /** Decides all. The last frame takes the few samples after it, which fill no row. */
  void endSegment(long end) {
    if (!open.isEmpty()) {
      open.get(open.size() - 1).to = end;
    }
    while (!open.isEmpty()) {
      decide(open.remove(0));
    }
    for (int c = 0; c < states.length; c++) {
      endArtefact(c, end);
    }
    decidedUntil = end;
  }

  private void decide(Frame frame) {
    if (frame.codes.length > 0 || artefactsGoingOn > 0) {
      long[] codes = codes(frame);
      for (int c = 0; c < codes.length; c++) {
        if (codes[c] != NONE || artefactCode[c] != NONE) {
          decide(frame, c);
        }
      }
    }
    WindowMeter.Levels levels = frame.levels;
    if (levels != null) {
      for (int c = 0; c < states.length; c++) {
        if (levels.dominated()[c]) {
          worsen(c, ChannelState.MAINS);
        }
      }
      listener.window(
          new QualityReading(
              windowFrom, frame.to, levels.rmsUv(), levels.mainsUv(), levels.mainsHz(), states));
      Arrays.fill(states, ChannelState.GOOD);
      windowFrom = frame.to;
    }
    decidedUntil = frame.to;
  }

  private void decide(Frame frame, int c) {
    long code = frame.codes[c] & ~MISSING;
    if (code == NONE || code == NOISY || frame.from - artefactFrom[c] >= longestArtefact) {
      endArtefact(c, frame.from);
    }
    if (code != NONE) {
      listener.marked(c, frame.from, frame.to);
      worsen(c, code == NOISY ? ChannelState.NOISY : ChannelState.ARTEFACT);
    }
    if (code != NONE && code != NOISY) {
      if (artefactCode[c] == NONE) {
        artefactFrom[c] = frame.from;
        artefactsGoingOn++;
      }
      artefactCode[c] = Math.max(artefactCode[c], code);
    }
    if ((frame.codes[c] & MISSING) != 0) {
      worsen(c, ChannelState.MISSING);
    }
  }

  private void endArtefact(int c, long to) {
    if (artefactCode[c] != NONE) {
      listener.artefact(c, artefactFrom[c], to, Artefact.of(artefactCode[c]));
      artefactCode[c] = NONE;
      artefactsGoingOn--;
    }
  }

  private void worsen(int c, ChannelState state) {
    states[c] = state.compareTo(states[c]) > 0 ? state : states[c];
  }

  void save(StateWriter out) {
    out.putLong(windowFrom);
    out.putLong(decidedUntil);
    out.putLongs(artefactCode);
    out.putLongs(artefactFrom);
    out.putLongs(Arrays.stream(states).mapToLong(ChannelState::code).toArray());
    out.putInt(open.size());
    for (Frame frame : open) {
      out.putLong(frame.from);
      out.putLong(frame.to);
      out.putLongs(frame.codes);
      out.putBoolean(frame.levels != null);
      if (frame.levels != null) {
        frame.levels.save(out);
      }
    }
  }

  void restore(StateReader in) {
    windowFrom = in.getLong();
    decidedUntil = in.getLong();
    artefactCode = in.getLongs();
    artefactsGoingOn = (int) Arrays.stream(artefactCode).filter(code -> code != NONE).count();
    artefactFrom = in.getLongs();
    long[] codes = in.getLongs();
    Arrays.setAll(states, c -> ChannelState.of((int) codes[c]));
    for (int left = in.getInt(); left > 0; left--) {
      Frame frame = new Frame(in.getLong(), in.getLong(), in.getLongs());
      frame.levels = in.getBoolean() ? WindowMeter.Levels.restore(in) : null;
      open.add(frame);
    }
  }
}
