package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.jobs.alerts.GroupAlerts;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.groups.Group;
import dev.phaselock.jobs.groups.GroupRecords;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.MemberSpan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Aligns and measures each group. It waits by the members' own wall times, and for no watermark.
 */
final class GroupOperator extends WatchingOperator<Tuple2<String, byte[]>> {
  /** A group's name with an encoded {@link MemberSpan}. */
  static final OutputTag<Tuple2<String, byte[]>> SPANS =
      new OutputTag<>("spans", Types.TUPLE(Types.STRING, Types.PRIMITIVE_ARRAY(Types.BYTE)));

  private static final long serialVersionUID = 1L;
  private static final long LOOK_MS = 1000;

  private final Config configuration;
  private transient Setup setup;
  private transient Map<String, GroupRecords> groups;
  private transient LiveState<GroupState> alignments;
  private transient LiveState<GroupAlerts> alerts;

  /** The alerts' events, of which those of a restore must wait until the job runs. */
  private transient List<SpecificRecord> alertEvents;

  private transient RecordCodec codec;
  private transient Map<String, Long> digests;

  /** The groups whose saved state did not fit, until that has been told. */
  private transient List<String> dropped;

  /** Each group's latest wall time, by which its faults are dated. */
  private transient Map<String, Long> latestUs;

  /** The groups without a window since their last fault. One that persists is reported once. */
  private transient Set<String> faulty;

  /** A sink's failure must fail the job, and is never taken for a group's. */
  private transient boolean sinkFailed;

  /** Most likely the configuration has changed, which the recordings' operator will say better. */
  private transient @Nullable RuntimeException unreadable;

  @SuppressWarnings("NullAway.Init") // The transient fields are set in open, on the task.
  GroupOperator(Config configuration, InputWatch.Starter watchStarter) {
    super(watchStarter);
    this.configuration = configuration;
  }

  @Override
  public void open() throws Exception {
    super.open();
    setup = configuration.parse();
    groups = new HashMap<>();
    digests = new HashMap<>();
    dropped = new ArrayList<>();
    GroupsFeature feature = setup.feature(GroupsFeature.class).orElseThrow();
    for (Group group : feature.groups()) {
      digests.put(group.name(), setup.section(feature).digest(feature.settings(group)));
      groups.put(
          group.name(), new GroupRecords(group, record -> emitWatched(group.name(), record)));
    }
    codec = new RecordCodec();
    latestUs = new HashMap<>();
    faulty = new HashSet<>();
    alignments = new LiveState<>(getKeyedStateBackend(), "group", this::restore);
    alertEvents = new ArrayList<>();
    alerts = new LiveState<>(getKeyedStateBackend(), "group-alerts", this::restoreAlerts);
  }

  private @Nullable GroupAlerts restoreAlerts(String name, byte[] saved) {
    GroupAlerts restored = new GroupAlerts(setup, name, alertEvents::add).restore(saved);
    return groups.containsKey(name) ? restored : null;
  }

  private @Nullable GroupState restore(String name, byte[] saved) {
    if (!groups.containsKey(name) || !GroupState.fits(saved, digest(name))) {
      dropped.add(name);
      return null;
    }
    try {
      return new GroupState(
          Alignment.restore(records(name).group().design(), records(name), saved), digest(name));
    } catch (RuntimeException e) {
      unreadable = e;
      return null;
    }
  }

  /** Called once the recordings' operator runs, which has then not refused the configuration. */
  private void requireRestored() {
    if (unreadable != null) {
      throw unreadable;
    }
    for (String name : dropped) {
      String what =
          groups.containsKey(name) ? "has other settings, and starts again" : "was removed";
      emit(
          new Event(
              name,
              "",
              EventKind.RECONFIGURED.label(),
              0L,
              0L,
              "",
              "the group " + what + "; its windows in progress are lost",
              1000 * System.currentTimeMillis()));
    }
    dropped.clear();
    releaseAlertEvents();
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    requireRestored();
  }

  private long digest(String name) {
    return Objects.requireNonNull(digests.get(name), name);
  }

  @Override
  public void processElement(StreamRecord<Tuple2<String, byte[]>> element)
      throws MalformedRecordException {
    requireRestored();
    String name = element.getValue().f0;
    MemberSpan span = codec.decode(element.getValue().f1, new MemberSpan());
    Group group = records(name).group();
    watch().recordArrived();
    if (alignments.peek(name) == null) {
      startOver(name);
      lookAgain(name, LOOK_MS);
    }
    if (!span.getPhasors().isEmpty()) {
      latestUs.put(name, span.getFirstRow() * group.design().periodUs());
    }
    alerts(name).heard(span, watch().nowMs());
    guarded(name, alignment -> group.deliver(span, alignment, watch().nowMs()));
  }

  @Override
  void look(String name) {
    if (unreadable != null || alignments.peek(name) == null) {
      return;
    }
    Alignment.Silence silence = silence();
    guarded(name, alignment -> alignment.notice(silence));
    alerts(name).notice(silence);
    releaseAlertEvents();
    if (Objects.requireNonNull(alignments.peek(name)).alignment().isEmpty()) {
      remove(name);
    } else {
      lookAgain(name, LOOK_MS);
    }
  }

  @Override
  public void finish() {
    requireRestored();
    for (String name : alignments.keys()) {
      guarded(name, Alignment::finish);
      remove(name);
    }
  }

  private void remove(String name) {
    alerts(name).finish();
    releaseAlertEvents();
    alerts.remove(name);
    alignments.remove(name);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    alignments.store();
    alerts.store();
  }

  private Alignment.Silence silence() {
    return new Alignment.Silence(
        watch().nowMs(),
        watch().readUpToMs(),
        setup.timing().stallTimeout().toMillis(),
        setup.timing().idleTimeout().toMillis());
  }

  /** A fault in one group's arithmetic must not stop the job. */
  private void guarded(String name, Consumer<Alignment> work) {
    Alignment alignment = Objects.requireNonNull(alignments.edit(name)).alignment();
    try {
      work.accept(alignment);
    } catch (RuntimeException e) {
      if (sinkFailed) {
        throw e;
      }
      startOver(name);
      if (faulty.add(name)) {
        records(name).fault(e, latestUs.getOrDefault(name, 0L));
      }
    }
  }

  private void startOver(String name) {
    alignments.put(
        name,
        new GroupState(new Alignment(records(name).group().design(), records(name)), digest(name)));
  }

  private GroupRecords records(String name) {
    return Objects.requireNonNull(groups.get(name), name);
  }

  private GroupAlerts alerts(String name) {
    if (alerts.peek(name) == null) {
      alerts.put(name, new GroupAlerts(setup, name, alertEvents::add));
    }
    return Objects.requireNonNull(alerts.edit(name));
  }

  private void emitWatched(String name, SpecificRecord record) {
    emit(record);
    alerts(name).add(record);
    releaseAlertEvents();
  }

  private void releaseAlertEvents() {
    alertEvents.forEach(this::emit);
    alertEvents.clear();
  }

  /** A flush can hold minutes of windows, so results leave one by one and are not gathered. */
  private void emit(SpecificRecord record) {
    if (record instanceof InterPlvWindow window) {
      faulty.remove(window.getGroup());
    }
    Result result = Result.of(record, codec.encode(record));
    try {
      output.collect(new StreamRecord<>(result));
    } catch (RuntimeException e) {
      sinkFailed = true;
      throw e;
    }
  }
}
