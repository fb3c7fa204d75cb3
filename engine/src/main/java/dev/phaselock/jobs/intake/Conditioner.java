package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.leads.FlatMask;
import dev.phaselock.dsp.leads.Repair;
import dev.phaselock.dsp.quality.QualityDesign;
import dev.phaselock.dsp.quality.QualityMonitor;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.PerRate;
import dev.phaselock.jobs.stage.QualityAction;
import dev.phaselock.jobs.stage.UnsuitableException;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a recording's channels to its leads: picks them, repairs them, masks flat ones, checks
 * their quality and references them.
 */
final class Conditioner {
  /** Raise it when {@link #save} changes, and read the earlier versions. */
  static final int STATE_VERSION = 2;

  private static final double FLAT_SECONDS = 2;
  private static final long MAX_HELD_VALUES = 1 << 25;
  private static final Scratch PICKED = new Scratch();
  private static final PerRate<QualityDesign> DESIGNS = new PerRate<>(QualityDesign::new);

  /** As MNE and BrainVision name a stretch that the user has rejected. */
  private static final Pattern BAD_STRETCH = Pattern.compile("(?is)bad([_ ].*)?");

  private final int[] used;
  private final boolean picks;
  private final Output output;
  private final ChannelRoles roles;
  private final ChannelEvents events;
  private final Repair repair;
  private final FlatMask flatChannels;
  private final LeadPath leads;

  /** The path to the stages that look ahead, if they have their own. */
  private final @Nullable LeadPath laterLeads;

  private final @Nullable QualityStage quality;
  private final long reachSamples;

  Conditioner(
      LeadMapping mapping,
      Block.Header header,
      DeclaredChannels declared,
      QualityAction action,
      int maxFill,
      Output output,
      TaggedStages stages) {
    this.output = output;
    used = mapping.used().stream().mapToInt(Integer::intValue).toArray();
    picks = !Arrays.equals(used, IntStream.range(0, header.channels().size()).toArray());
    roles = new ChannelRoles(mapping, declared, action);
    events = new ChannelEvents(mapping.channelNames(), output);
    int flatSamples = (int) Math.max(2, Math.round(FLAT_SECONDS * header.rateHz()));
    QualityDesign design = DESIGNS.get(header.rateHz());
    reachSamples = action == QualityAction.OFF ? 0 : QualityMonitor.reachSamples(design);
    boolean mayHold = (reachSamples + flatSamples) * used.length <= MAX_HELD_VALUES;
    boolean rejects = action == QualityAction.REJECT;
    if (rejects && !mayHold) {
      throw new UnsuitableException(
          "quality.action reject needs more than the limit of 128 MiB for %s; choose flag, or fewer channels"
              .formatted(header.recording()));
    }
    boolean splits =
        action == QualityAction.FLAG
            && roles.isAverage()
            && mayHold
            && !stages.thatLookAhead(true).all().isEmpty();
    leads =
        new LeadPath(
            mapping,
            flatSamples,
            new ChannelEvents(mapping.leadNames(), output),
            (splits ? stages.thatLookAhead(false) : stages.all())::samples);
    laterLeads =
        splits
            ? new LeadPath(
                mapping, flatSamples, LeadPath.SILENT, stages.thatLookAhead(true)::samples)
            : null;
    quality =
        action == QualityAction.OFF
            ? null
            : new QualityStage(
                design,
                roles,
                new QualityReporter(header, roles, rejects, output),
                stages.all(),
                rejects
                    ? new QualityStage.Paths(null, leads)
                    : new QualityStage.Paths(leads, laterLeads));
    flatChannels =
        new FlatMask(used.length, flatSamples, events, quality == null ? leads::add : quality::add);
    repair =
        new Repair(
            used.length, maxFill, Math.max(flatSamples, maxFill + 1), events, flatChannels::add);
    applyRoles();
  }

  /** How far behind the repaired samples a finding or a held sample may lie. */
  long reachSamples() {
    return reachSamples;
  }

  /** Says what the bad channels mean for the leads, when the recording starts or goes on. */
  void start(long sample) {
    IntStream.range(0, used.length).filter(roles::isBad).forEach(c -> warnOfBad(c, sample));
  }

  /** Takes in the channels that the publisher has declared at this sample. */
  void channelsDeclared(long sample) {
    int[] sound = IntStream.range(0, used.length).filter(c -> !roles.isBad(c)).toArray();
    roles.update();
    applyRoles();
    IntStream.of(sound).filter(roles::isBad).forEach(c -> warnOfBad(c, sample));
  }

  private void applyRoles() {
    if (quality == null) {
      leads.exclude(roles.excluded(c -> false));
    } else {
      quality.update();
    }
  }

  private void warnOfBad(int channel, long sample) {
    String name = roles.name(channel);
    roles
        .consequence(channel)
        .ifPresent(
            consequence ->
                output.event(
                    EventKind.WARNING,
                    sample,
                    0,
                    name,
                    name + " is declared bad, and " + consequence));
  }

  void notice(Notice notice) {
    if (notice.kind().equals("cms")) {
      declareBad(notice.sample(), notice.length());
    } else if (notice.kind().equals("reference-free") && roles.lacksReference()) {
      output.event(
          EventKind.WARNING,
          notice.sample(),
          0,
          "",
          "BioSemi data have no reference of their own, so the noise that all channels share reads as phase locking; set 'reference' to average or to channels");
    }
  }

  void marker(Marker marker) {
    if (marker.length() > 0 && BAD_STRETCH.matcher(marker.text()).matches()) {
      declareBad(marker.sample(), marker.length());
    }
  }

  private void declareBad(long sample, long length) {
    if (quality != null && length > 0) {
      quality.declare(sample, sample + Math.min(length, Limits.MAX_SAMPLE_INDEX));
    }
  }

  /** Takes at least one sample of all the recording's channels. */
  void add(Samples samples) {
    if (!picks) {
      repair.add(samples);
      return;
    }
    float[] picked = PICKED.atLeast(samples.count() * used.length);
    for (int n = 0, row = samples.offset(); n < samples.count(); n++, row += samples.leads()) {
      for (int c = 0; c < used.length; c++) {
        picked[n * used.length + c] = samples.values()[row + used[c]];
      }
    }
    repair.add(new Samples(samples.firstSample(), samples.count(), used.length, picked, 0, false));
  }

  /** Stands in for the samples of a gap that is short enough to interpolate. */
  void addShortGap(long from, int length) {
    events.shortGap(from, length);
    float[] missing = new float[length * used.length];
    Arrays.fill(missing, Float.NaN);
    repair.add(new Samples(from, length, used.length, missing, 0, false));
  }

  void endSegment() {
    repair.endSegment();
    flatChannels.endSegment();
    if (quality != null) {
      quality.endSegment();
    }
    leads.endSegment();
    if (laterLeads != null) {
      laterLeads.endSegment();
    }
  }

  void save(StateWriter out) {
    repair.save(out);
    flatChannels.save(out);
    leads.save(out);
    out.putBoolean(quality != null);
    if (quality != null) {
      quality.save(out);
    }
    out.putBoolean(laterLeads != null);
    if (laterLeads != null) {
      laterLeads.save(out);
    }
  }

  /** Version 1 ends after the leads, and the quality check then starts afresh. */
  void restore(StateReader in) {
    repair.restore(in);
    flatChannels.restore(in);
    leads.restore(in);
    if (in.version() > 1 && in.getBoolean() && quality != null) {
      quality.restore(in);
    }
    if (laterLeads != null) {
      boolean saved = in.version() > 1 && in.getBoolean();
      laterLeads.restore(saved ? in : new StateReader(leads.save()));
    }
  }
}
