package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/**
 * Watches a recording's channels, frame by frame. Frames lie at fixed sample indices, so nothing
 * depends on how the samples are cut into calls. What it has learnt of a channel outlasts a gap.
 */
public final class QualityMonitor {
  /** The most frames by which {@link #noisyKnownUntil} lags. */
  private static final int LONGEST_DOUBT_FRAMES = 25;

  /** Hears the findings, each when the samples up to {@link #position} have been taken. */
  public interface Listener {
    /** A frame of a channel has an artefact or is noisy. No later finding changes that. */
    void marked(int channel, long from, long to);

    /** An artefact is over, or has lasted 5 s. */
    void artefact(int channel, long from, long to, Artefact kind);

    /** The channel counts as noisy from {@code sample}, for what began at {@code onset}. */
    void noisy(int channel, long onset, long sample, Artefact cause);

    /** The channel has been noisy in [from, to), and is so no longer. */
    void recovered(int channel, long from, long to);

    /** Mains has been found, or has grown fourfold. */
    void mains(long sample, double frequencyHz, int strongestChannel, float amplitudeUv);

    void mainsGone(long sample, double frequencyHz);

    void window(QualityReading reading);
  }

  private final QualityDesign design;
  private final Listener listener;
  private final boolean[] ignored;
  private final FrameMeter frame;
  private final NoisyChannels channels;
  private final ArtefactDetector detector;
  private final WindowMeter window;
  private final Verdicts verdicts;
  private final Spans declared = new Spans();
  private boolean running;
  private long position;
  private long noisyKnownUntil;

  /** No sample from this one on lacks a value. */
  private long incompleteUntil = Long.MIN_VALUE;

  public QualityMonitor(QualityDesign design, int channelCount, Listener listener) {
    this.design = design;
    this.listener = listener;
    ignored = new boolean[channelCount];
    frame = new FrameMeter(design, channelCount);
    channels = new NoisyChannels(design, channelCount);
    detector = new ArtefactDetector(design, frame, ignored, channels.noisy);
    window = new WindowMeter(design, channelCount);
    verdicts = new Verdicts(design, channelCount, listener);
  }

  /** No finding reaches further behind {@link #position} than this. */
  public static long reachSamples(QualityDesign design) {
    int frames = Math.max(LONGEST_DOUBT_FRAMES, Verdicts.LONGEST_ARTEFACT_FRAMES);
    return (frames + Verdicts.OPEN_FRAMES + 2) * design.frameSamples();
  }

  /**
   * Goes on measuring the channel, but neither judges it nor compares others with it. Not saved.
   */
  public void ignore(int channel) {
    ignored[channel] = true;
  }

  /** Marks every channel in [from, to), as far as those samples are still to be judged. */
  public void declare(long from, long to) {
    declared.add(from, to);
  }

  /** Takes the samples that follow the previous ones, or that start a segment. */
  public void add(Samples samples) {
    if (!running) {
      running = true;
      frame.start(samples.firstSample());
      verdicts.start(samples.firstSample());
      noisyKnownUntil = samples.firstSample();
    }
    incompleteUntil = samples.complete() ? incompleteUntil : samples.endSample();
    position = samples.firstSample();
    while (position < samples.endSample()) {
      long to = Math.min(samples.endSample(), frame.frameEnd());
      frame.add(samples.slice(position, to));
      position = to;
      if (to == frame.frameEnd()) {
        judge();
      }
    }
  }

  /** Decides all that is open. A segment shorter than a frame is not judged. */
  public void endSegment() {
    if (!running) {
      return;
    }
    if (frame.canMeasure()) {
      judge();
    }
    if (window.isOpen()) {
      verdicts.endWindow(window.close(position, listener));
    }
    verdicts.endSegment(position);
    detector.interrupt();
    noisyKnownUntil = position;
    running = false;
  }

  private void judge() {
    long from = verdicts.judgedUntil();
    frame.measure();
    boolean isDeclared = declared.meet(from, position);
    verdicts.open(position);
    if (isDeclared) {
      detector.interrupt();
      markDeclared();
    } else {
      detector.judge();
      markFound();
      channels.update(detector, frame, verdicts.decidedUntil(), position, listener);
    }
    if (position - design.frameSamples() < incompleteUntil) {
      markMissing();
    }
    window.add(frame);
    long windowSamples = (long) design.windowRows * design.samplesPerRow;
    if (Math.floorDiv(position, windowSamples) > Math.floorDiv(from, windowSamples)) {
      verdicts.endWindow(window.close(position, listener));
      if (channels.any() && !isDeclared) {
        detector.adaptNoisy();
      }
    }
    verdicts.decide();
    long doubt =
        Math.max(channels.earliestDoubt(), position - LONGEST_DOUBT_FRAMES * design.frameSamples());
    noisyKnownUntil = Math.max(noisyKnownUntil, Math.min(verdicts.decidedUntil(), doubt));
  }

  private void markDeclared() {
    for (int c = 0; c < frame.channels; c++) {
      if (channels.noisy[c]) {
        verdicts.markNoisy(c);
      } else {
        verdicts.mark(c, Artefact.DECLARED.code(), 0);
      }
    }
  }

  private void markFound() {
    for (int c = 0; (detector.anySuspect || channels.any()) && c < frame.channels; c++) {
      if (channels.noisy[c]) {
        verdicts.markNoisy(c);
      } else if (detector.found[c] != Artefact.NONE) {
        verdicts.mark(c, detector.found[c], detector.swings[c] ? Verdicts.OPEN_FRAMES : 1);
      }
    }
  }

  /** Only the rows that are this frame's own count. */
  private void markMissing() {
    for (int c = 0; c < frame.channels; c++) {
      int first =
          Float.isNaN(frame.fast[c]) ? design.frameRows - frame.newRows() : design.frameRows;
      for (int n = first; n < design.frameRows; n++) {
        if (Float.isNaN(frame.value(n, c))) {
          verdicts.markMissing(c);
          break;
        }
      }
    }
  }

  /** The sample after those that have been taken. */
  public long position() {
    return position;
  }

  /** Every frame before this sample has been {@link Listener#marked marked} if it ever will be. */
  public long markedUntil() {
    return verdicts.decidedUntil();
  }

  /**
   * No channel will turn out noisy with an onset before this sample, unless that takes over 5 s.
   */
  public long noisyKnownUntil() {
    return noisyKnownUntil;
  }

  public void save(StateWriter out) {
    out.putBoolean(running);
    out.putLong(position);
    out.putLong(noisyKnownUntil);
    frame.save(out);
    channels.save(out);
    detector.save(out);
    window.save(out);
    verdicts.save(out);
    declared.save(out);
  }

  public void restore(StateReader in) {
    running = in.getBoolean();
    position = in.getLong();
    incompleteUntil = position;
    noisyKnownUntil = in.getLong();
    frame.restore(in);
    channels.restore(in);
    detector.restore(in);
    window.restore(in);
    verdicts.restore(in);
    declared.restore(in);
  }
}
