package dev.phaselock.bridge.live.clock;

import dev.phaselock.bridge.live.clock.PendingChunks.Doubt;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Description.Counter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a device's samples, counting through losses. A chunk's lateness is its time minus the
 * time that the fit gives its index. While that holds still, chunks pass at once; when it steps,
 * they wait in {@link PendingChunks} for a {@link LossEstimate}.
 */
public final class Numbering {
  /** Is told what was decided, in the order of the samples. */
  public interface Listener {
    void samples(long firstSample, Chunk chunk);

    void lost(long firstSample, long count, boolean exact);

    /** The sender's clock leapt by this much before a sample. */
    void leapt(long sample, double byUs);
  }

  /** Half a lap of the Cyton's counter, and no shorter than the bursts of any known device. */
  private static final double ARRIVAL_STEP_US = 500_000;

  private static final double LEAST_STAMP_STEP_SAMPLES = 0.6;
  private static final long PROBATION_US = 1_000_000;
  private final Counter counter;
  private final Listener listener;
  private final RunningFit fit;
  private final Jitter jitter;
  private final Deque<Chunk> waiting = new ArrayDeque<>();
  private final RecentChunks recent = new RecentChunks();
  private @Nullable PendingChunks probation;
  private @Nullable Doubt nextDoubt = Doubt.FIRST;
  private long indexOffset;
  private long nextSample;
  private double stampOffsetUs;
  private double lastLatenessUs;

  public Numbering(double rateHz, Counter counter, Listener listener) {
    this.counter = counter;
    this.listener = listener;
    fit = new RunningFit(rateHz, counter.stamped());
    jitter = new Jitter(rateHz);
  }

  /**
   * Goes on with a recording that another process left off before this sample, due at this time.
   */
  public void resume(long sample, long timeUs) {
    nextSample = sample;
    fit.shift((double) timeUs - fit.timeUs(sample));
    nextDoubt = Doubt.UNCOUNTED;
  }

  public void accept(Chunk chunk) {
    jitter.add(chunk);
    if (!chunk.counted()) {
      settle();
    }
    waiting.add(chunk);
    drain();
  }

  /** To be called while nothing arrives, so that nothing is held for ever. */
  public void tick(long nowUs) {
    if (probation != null && probation.isOverdue(nowUs)) {
      settle();
    }
  }

  /** Releases what is held, and checks the next chunk against the clock. */
  public void disconnected() {
    settle();
    if (nextDoubt == null) {
      nextDoubt = Doubt.RECONNECTED;
    }
  }

  /** When a sample was measured. */
  public double timeUs(long sample) {
    return fit.timeUs(sample);
  }

  /** The sample that is nearest to a time. */
  public long sampleAt(long timeUs) {
    return Math.round(fit.sampleAt((double) timeUs));
  }

  public double measuredRateHz() {
    return 1e6 / fit.samplePeriodUs();
  }

  /** How many seconds of samples the measured rate rests on. */
  public int measuredSeconds() {
    return fit.seconds();
  }

  private void settle() {
    while (probation != null) {
      judge(probation);
      drain();
    }
  }

  private void drain() {
    while (!waiting.isEmpty()) {
      Chunk chunk = waiting.removeFirst();
      PendingChunks held = probation == null ? doubt(chunk) : probation;
      probation = held;
      if (held == null) {
        release(chunk, true);
      } else if (held.doubt == Doubt.STEP && hasCaughtUp(chunk)) {
        probation = null;
        held.chunks.forEach(late -> release(late, false));
        release(chunk, true);
      } else if (held.add(chunk, latenessUs(chunk))) {
        judge(held);
      }
    }
  }

  private @Nullable PendingChunks doubt(Chunk chunk) {
    Doubt doubt = nextDoubt;
    nextDoubt = null;
    if (doubt != Doubt.FIRST && (!chunk.counted() || isImpossiblyEarly(chunk))) {
      doubt = Doubt.UNCOUNTED;
    }
    if (doubt == Doubt.FIRST || doubt == Doubt.UNCOUNTED) {
      indexOffset = nextSample - chunk.position();
    } else if (doubt == null && isStep(chunk)) {
      boolean clean = counter.stamped() && jitter.usualUs() < fit.samplePeriodUs() / 2;
      return new PendingChunks(Doubt.STEP, clean ? PROBATION_US / 4 : PROBATION_US);
    }
    return doubt == null ? null : new PendingChunks(doubt, PROBATION_US);
  }

  /** The counter skips more samples than there was time for, so it is broken or was reset. */
  private boolean isImpossiblyEarly(Chunk chunk) {
    return chunk.position() + indexOffset > nextSample
        && latenessUs(chunk) < Math.min(0, lastLatenessUs) - ARRIVAL_STEP_US;
  }

  private boolean isStep(Chunk chunk) {
    double latenessUs = latenessUs(chunk);
    double jumpUs = size(latenessUs - lastLatenessUs);
    if (jumpUs <= LEAST_STAMP_STEP_SAMPLES / 2 * fit.samplePeriodUs()) {
      return false;
    }
    double thresholdUs = thresholdUs();
    return jumpUs > thresholdUs / 2 && size(latenessUs - baselineUs()) > thresholdUs;
  }

  private boolean hasCaughtUp(Chunk chunk) {
    return size(latenessUs(chunk) - baselineUs()) < thresholdUs() / 2;
  }

  /** An early arrival is never suspect, but an early timestamp is. */
  private double size(double stepUs) {
    return counter.stamped() ? Math.abs(stepUs) : stepUs;
  }

  private double thresholdUs() {
    return counter.stamped()
        ? Math.max(LEAST_STAMP_STEP_SAMPLES * fit.samplePeriodUs(), 4 * jitter.usualUs())
        : ARRIVAL_STEP_US;
  }

  private void judge(PendingChunks held) {
    probation = null;
    List<Chunk> chunks = held.chunks;
    double levelUs = levelUs(chunks.stream().mapToDouble(this::latenessUs).toArray());
    int site = held.doubt == Doubt.STEP ? siteOfLoss(chunks, levelUs) : 0;
    if (held.doubt == Doubt.FIRST) {
      fit.shift(levelUs);
    } else {
      double stepUs = levelUs - baselineUs();
      LossEstimate verdict = verdict(held, stepUs);
      chunks.subList(0, site).forEach(early -> release(early, false));
      apply(verdict, stepUs, chunks.get(site));
    }
    release(chunks.get(site), false);
    // The rest may hold a further step.
    for (int i = chunks.size() - 1; i > site; i--) {
      waiting.addFirst(chunks.get(i));
    }
  }

  /**
   * When a buffer overflows in a stall, what it kept comes first, and the counter shows the cut.
   */
  private int siteOfLoss(List<Chunk> chunks, double levelUs) {
    long expected = nextSample - indexOffset;
    for (int i = 0; i < chunks.size(); i++) {
      Chunk chunk = chunks.get(i);
      if (chunk.position() != expected) {
        return i;
      }
      if (latenessUs(chunk) < levelUs + ARRIVAL_STEP_US / 10) {
        break;
      }
      expected = chunk.endPosition();
    }
    return 0;
  }

  private LossEstimate verdict(PendingChunks held, double stepUs) {
    double periodUs = fit.samplePeriodUs();
    if (counter.stamped()) {
      double transitUs = held.chunks.stream().mapToDouble(this::transitUs).min().orElseThrow();
      double aheadUs = recent.leastTransitUs() - transitUs;
      return held.doubt == Doubt.STEP
          ? LossEstimate.ofStamps(stepUs, periodUs, aheadUs, jitter.usualUs())
          : LossEstimate.ofNewStamps(stepUs, periodUs, aheadUs);
    }
    if (held.doubt == Doubt.UNCOUNTED || counter.lapSamples() == 1) {
      return LossEstimate.estimate(stepUs, periodUs);
    }
    return LossEstimate.ofCounter(
        stepUs, periodUs, counter.lapSamples(), held.doubt == Doubt.RECONNECTED);
  }

  private void apply(LossEstimate verdict, double stepUs, Chunk first) {
    long lost = Math.max(verdict.lostSamples(), nextSample - first.position() - indexOffset);
    indexOffset += lost;
    long sample = first.position() + indexOffset;
    if (sample > nextSample || !verdict.exact()) {
      listener.lost(nextSample, sample - nextSample, verdict.exact());
    }
    nextSample = sample;
    double restUs = stepUs - lost * fit.samplePeriodUs();
    if (counter.stamped()) {
      // The samples kept coming, so their wall time runs on across a leap of the timestamps.
      stampOffsetUs -= verdict.leapUs();
      restUs -= verdict.leapUs();
      if (verdict.leapUs() != 0) {
        listener.leapt(sample, verdict.leapUs());
      }
    }
    if (!verdict.exact() || verdict.leapUs() != 0) {
      fit.shift(restUs);
      recent.shift(restUs);
    }
  }

  private void release(Chunk chunk, boolean trusted) {
    long firstSample = chunk.position() + indexOffset;
    if (firstSample > nextSample) {
      listener.lost(nextSample, firstSample - nextSample, true);
    }
    nextSample = firstSample + chunk.count();
    double latenessUs = latenessUs(chunk);
    boolean backlog = latenessUs > ARRIVAL_STEP_US && latenessUs < lastLatenessUs;
    if (trusted && !backlog) {
      double timeUs = (double) chunk.stampUs() + stampOffsetUs;
      fit.observe(nextSample - 1, timeUs);
      recent.add(nextSample - 1, timeUs, chunk.arrivalUs(), transitUs(chunk));
    }
    lastLatenessUs = latenessUs(chunk);
    listener.samples(firstSample, chunk);
  }

  private double latenessUs(Chunk chunk) {
    return (double) chunk.stampUs()
        + stampOffsetUs
        - fit.timeUs(chunk.endPosition() - 1 + indexOffset);
  }

  private double transitUs(Chunk chunk) {
    return (double) (chunk.arrivalUs() - chunk.stampUs()) - stampOffsetUs;
  }

  private double baselineUs() {
    double[] latenessUs = recent.latenessUs(fit);
    return latenessUs.length == 0 ? 0 : levelUs(latenessUs);
  }

  /** The floor of arrivals, or the median of the timestamps that no delay or later loss raised. */
  private double levelUs(double[] latenessUs) {
    Arrays.sort(latenessUs);
    double ceilingUs = latenessUs[0] + (counter.stamped() ? thresholdUs() : 0);
    long low = Arrays.stream(latenessUs).filter(each -> each <= ceilingUs).count();
    return latenessUs[(int) (low / 2)];
  }
}
