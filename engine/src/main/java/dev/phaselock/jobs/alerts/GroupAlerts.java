package dev.phaselock.jobs.alerts;

import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.groups.Group;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.MemberSpan;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The alerts of one group. Whatever shows that its windows have stopped, an alert then ends at the
 * last of them and in the same words, so that the event does not depend on when that is noticed.
 */
public final class GroupAlerts implements Saveable {
  private static final double MICROSECONDS_HZ = 1e6;
  private static final long NOT_HEARD = Long.MIN_VALUE;

  private record Watch(AlertTracker tracker, GroupQuantity quantity) {}

  private final String group;
  private final Consumer<SpecificRecord> records;
  private final TaggedTrackers trackers = new TaggedTrackers();
  private final List<Watch> watches = new ArrayList<>();

  /** The members whose recordings have not ended. */
  private final Set<String> running = new TreeSet<>();

  /** The members in the last window, and its end. */
  private List<String> present = List.of();

  private long lastUs;

  /** It is not saved, since the silence clock starts again. */
  private long heardAtMs = NOT_HEARD;

  /** The group need not be in the setup any more, and then has no alerts. */
  public GroupAlerts(Setup setup, String group, Consumer<SpecificRecord> records) {
    this.group = group;
    this.records = records;
    Set<String> names = new HashSet<>();
    Stream.concat(Stream.of(setup), setup.subjects().stream().map(Setup.ForSubjects::setup))
        .flatMap(each -> AlertsFeature.of(each).stream())
        .forEach(
            alert -> {
              if (alert.quantity() instanceof GroupQuantity quantity
                  && quantity.group().name().equals(group)
                  && names.add(alert.name())) {
                AlertTracker tracker = new AlertTracker(alert, MICROSECONDS_HZ, this::event);
                trackers.add(tracker, digest(setup, quantity.group()), "");
                watches.add(new Watch(tracker, quantity));
              }
            });
  }

  private static long digest(Setup setup, Group group) {
    GroupsFeature feature = setup.feature(GroupsFeature.class).orElseThrow();
    return setup.section(feature).digest(feature.settings(group));
  }

  /** Takes each record that the group's alignment gives. */
  public void add(SpecificRecord record) {
    if (watches.isEmpty()) {
      return;
    }
    long hopUs = watches.get(0).quantity().group().design().hopUs();
    if (record instanceof InterPlvWindow window) {
      long endUs = window.getTimeUs() + window.getLengthUs();
      if (!isNext(endUs - lastUs, hopUs) || !window.getSubjects().equals(present)) {
        interrupt();
      }
      lastUs = endUs;
      present = List.copyOf(window.getSubjects());
      for (Watch watch : watches) {
        watch.tracker().add(endUs, Quantity.WHOLE, new double[] {watch.quantity().value(window)});
      }
    } else if (record instanceof Event event
        && event.getKind().equals(EventKind.ABSENT.label())
        && Math.abs(event.getTimeUs() - lastUs) < 2 * hopUs) {
      // An absence at another time belongs to another sitting.
      interrupt();
    }
  }

  private static boolean isNext(long stepUs, long hopUs) {
    return Math.abs(stepUs - hopUs) < hopUs / 2;
  }

  /** Takes each span that goes to the alignment, at a time of the silence clock. */
  public void heard(MemberSpan span, long nowMs) {
    heardAtMs = nowMs;
    if (span.getPhasors().isEmpty()) {
      running.remove(span.getSubject());
    } else {
      running.add(span.getSubject());
    }
  }

  /** Follows {@link Alignment#notice}, which gives the last windows once all members have ended. */
  public void notice(Alignment.Silence silence) {
    heardAtMs = heardAtMs == NOT_HEARD ? silence.nowMs() : heardAtMs;
    if (running.isEmpty() && silence.readUpToMs() - heardAtMs >= silence.stallMs()) {
      interrupt();
    }
  }

  /** The group has no more windows. */
  public void finish() {
    interrupt();
    trackers.forEach(tracker -> tracker.finish(lastUs));
  }

  private void interrupt() {
    trackers.forEach(
        tracker -> tracker.interrupt(lastUs, "the windows stop, or their members change"));
  }

  /** A group's rows in {@code events} have no sample, so the detail states the time. */
  private void event(EventKind kind, long timeUs, long lengthUs, String channel, String detail) {
    String when =
        kind == EventKind.ALERT ? ", at " + Instant.EPOCH.plus(timeUs, ChronoUnit.MICROS) : "";
    records.accept(new Event(group, "", kind.label(), 0L, 0L, channel, detail + when, timeUs));
  }

  @Override
  public void save(StateWriter out) {
    out.putStrings(List.copyOf(running));
    out.putStrings(present);
    out.putLong(lastUs);
    trackers.save(out);
  }

  /** Goes on from the bytes of {@link #save}, with events for the alerts that have changed. */
  public GroupAlerts restore(byte[] state) {
    StateReader in = new StateReader(state);
    running.addAll(in.getStrings());
    present = in.getStrings();
    lastUs = in.getLong();
    trackers.restore(in, lastUs, (kind, detail) -> event(kind, lastUs, 0, "", detail));
    return this;
  }
}
