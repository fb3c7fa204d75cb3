package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.leads.HeldSamples;
import dev.phaselock.dsp.quality.Artefact;
import dev.phaselock.dsp.quality.QualityDesign;
import dev.phaselock.dsp.quality.QualityMonitor;
import dev.phaselock.dsp.quality.QualityReading;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Mark;
import dev.phaselock.jobs.stage.Stage;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks the repaired channels, and passes them on to become leads. Under {@code flag} they go on
 * at once, and stages that look ahead may get them later by a path of their own. Under {@code
 * reject} all wait until their frames are decided.
 *
 * <p>Before anything that a stage could notice, the samples up to the finding are passed on. So
 * what the stages get does not depend on where blocks end.
 */
final class QualityStage implements QualityMonitor.Listener {
  private static final long NEVER = Long.MAX_VALUE;

  /**
   * Where the channels go.
   *
   * @param prompt takes them at once; null under {@code reject}
   * @param held takes them after the verdicts; null if nothing needs to wait
   */
  record Paths(@Nullable LeadPath prompt, @Nullable LeadPath held) {}

  private final ChannelRoles roles;
  private final QualityReporter reporter;
  private final Stage stages;
  private final Paths paths;
  private final boolean rejects;
  private final QualityMonitor monitor;
  private final HeldSamples held;

  /** Each channel's latest noisy stretch, from its onset. */
  private long[] noisyFrom;

  private long[] noisyTo;

  /** What the prompt path has yet to get of the present call's samples. */
  private @Nullable Samples unsent;

  /** The held path's reference stays as it is before this sample. */
  private long nextChange = Long.MIN_VALUE;

  QualityStage(
      QualityDesign design,
      ChannelRoles roles,
      QualityReporter reporter,
      Stage stages,
      Paths paths) {
    this.roles = roles;
    this.reporter = reporter;
    this.stages = stages;
    this.paths = paths;
    rejects = paths.prompt() == null;
    monitor = new QualityMonitor(design, roles.count(), this);
    held = new HeldSamples(roles.count());
    noisyFrom = new long[roles.count()];
    noisyTo = new long[roles.count()];
  }

  /** Follows the roles, at the start and whenever they change. */
  void update() {
    for (int c = 0; c < roles.count(); c++) {
      if (!isJudged(c)) {
        monitor.ignore(c);
      }
    }
    reporter.update();
    updateReference();
  }

  /** Marks every channel in [from, to), which the recording itself calls bad. */
  void declare(long from, long to) {
    monitor.declare(from, to);
  }

  void add(Samples channels) {
    unsent = channels;
    if (paths.held() != null) {
      held.add(channels);
    }
    for (int c = 0; rejects && c < roles.count(); c++) {
      if (roles.isBad(c)) {
        held.erase(c, channels.firstSample(), channels.endSample());
      }
    }
    monitor.add(channels);
    catchUp();
    unsent = null;
  }

  void endSegment() {
    monitor.endSegment();
    catchUp();
  }

  private void catchUp() {
    long position = monitor.position();
    if (paths.prompt() != null && unsent != null && unsent.firstSample() < position) {
      paths.prompt().add(unsent.slice(unsent.firstSample(), position));
      unsent = unsent.slice(position, unsent.endSample());
    }
    if (paths.held() != null) {
      release(paths.held(), rejects ? monitor.markedUntil() : monitor.noisyKnownUntil());
    }
  }

  private void release(LeadPath path, long until) {
    while (held.firstSample() < Math.min(until, held.endSample())) {
      long sample = held.firstSample();
      if (sample >= nextChange) {
        path.exclude(
            roles.excluded(c -> !rejects && noisyFrom[c] <= sample && sample < noisyTo[c]));
        nextChange = Math.min(firstAfter(noisyFrom, sample), firstAfter(noisyTo, sample));
      }
      path.add(held.release(Math.min(until, nextChange)));
    }
  }

  private static long firstAfter(long[] samples, long sample) {
    return Arrays.stream(samples).filter(other -> other > sample).min().orElse(NEVER);
  }

  private boolean[] updateReference() {
    boolean[] excluded = roles.excluded(c -> noisyTo[c] == NEVER);
    if (paths.prompt() != null) {
      paths.prompt().exclude(excluded);
    }
    nextChange = Long.MIN_VALUE;
    return excluded;
  }

  private boolean isJudged(int channel) {
    return roles.isEeg(channel) && !roles.isBad(channel);
  }

  @Override
  public void marked(int channel, long from, long to) {
    if (rejects && isJudged(channel)) {
      held.erase(channel, from, to);
    }
  }

  @Override
  public void artefact(int channel, long from, long to, Artefact kind) {
    if (isJudged(channel)) {
      reporter.artefact(channel, from, to, kind);
    }
  }

  @Override
  public void noisy(int channel, long onset, long sample, Artefact cause) {
    catchUp();
    // While the end of an earlier noisy stretch is still held, this one continues it.
    if (noisyTo[channel] <= held.firstSample()) {
      noisyFrom[channel] = onset;
    }
    noisyTo[channel] = NEVER;
    reporter.noisy(channel, sample, cause, updateReference()[channel]);
  }

  @Override
  public void recovered(int channel, long from, long to) {
    catchUp();
    noisyTo[channel] = to;
    updateReference();
    if (isJudged(channel)) {
      reporter.recovered(channel, from, to);
    }
  }

  @Override
  public void mains(long sample, double frequencyHz, int strongestChannel, float amplitudeUv) {
    catchUp();
    reporter.mains(sample, frequencyHz, strongestChannel, amplitudeUv);
    stages.mains(sample, frequencyHz);
  }

  @Override
  public void mainsGone(long sample, double frequencyHz) {
    reporter.mainsGone(sample, frequencyHz);
  }

  @Override
  public void window(QualityReading reading) {
    reporter.window(reading);
    List<Mark> marks = reporter.marks(reading);
    if (!marks.isEmpty()) {
      catchUp();
      marks.forEach(stages::marked);
    }
  }

  void save(StateWriter out) {
    monitor.save(out);
    out.putLongs(noisyFrom);
    out.putLongs(noisyTo);
    held.save(out);
  }

  void restore(StateReader in) {
    monitor.restore(in);
    noisyFrom = in.getLongs();
    noisyTo = in.getLongs();
    held.restore(in);
    if (paths.held() == null) {
      // The stages that they waited for have been removed from the configuration.
      held.release(held.endSample());
    }
    updateReference();
  }
}
