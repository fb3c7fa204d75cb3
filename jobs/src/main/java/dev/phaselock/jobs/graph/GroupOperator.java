package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.groups.Group;
import dev.phaselock.jobs.groups.GroupRecords;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.MemberSpan;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.TimeDomain;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Aligns and measures each group. It waits by the members' own wall times; the only watermark that
 * it knows is the one that ends a bounded input.
 */
final class GroupOperator extends KeyedProcessFunction<String, Tuple2<String, byte[]>, Result>
    implements CheckpointListener {
  /** A group's name with an encoded {@link MemberSpan}. */
  static final OutputTag<Tuple2<String, byte[]>> SPANS =
      new OutputTag<>("spans", Types.TUPLE(Types.STRING, Types.PRIMITIVE_ARRAY(Types.BYTE)));

  private static final long serialVersionUID = 1L;
  private static final long END_OF_INPUT = Long.MAX_VALUE;
  private static final long LOOK_MS = 1000;

  private final Config config;
  private final InputWatch.Starter watchStarter;
  private transient Setup.Timing timing;
  private transient Map<String, GroupRecords> groups;
  private transient InputWatch watch;
  private transient ValueState<Kept<Alignment>> state;
  private transient RecordCodec codec;

  /** Each group's latest wall time, by which its faults are dated. */
  private transient Map<String, Long> latestUs;

  /** The groups without a window since their last fault. One that persists is reported once. */
  private transient Set<String> faulty;

  /** A sink's failure must fail the job, and is never taken for a group's. */
  private transient boolean sinkFailed;

  /** A flush can hold minutes of windows, so results leave one by one and are not gathered. */
  private transient @Nullable Collector<Result> collector;

  @SuppressWarnings("NullAway.Init") // The transient fields are set in open, on the task.
  GroupOperator(Config config, InputWatch.Starter watchStarter) {
    this.config = config;
    this.watchStarter = watchStarter;
  }

  @Override
  public void open(OpenContext context) {
    Setup setup = config.parse();
    timing = setup.timing();
    groups = new HashMap<>();
    for (Group group : setup.feature(GroupsFeature.class).orElseThrow().groups()) {
      groups.put(group.name(), new GroupRecords(group, this::emit));
    }
    watch = watchStarter.start();
    state =
        getRuntimeContext().getState(new ValueStateDescriptor<>("group", new KeptSerializer<>()));
    codec = new RecordCodec();
    latestUs = new HashMap<>();
    faulty = new HashSet<>();
  }

  @Override
  public void processElement(Tuple2<String, byte[]> element, Context context, Collector<Result> out)
      throws IOException, MalformedRecordException {
    collector = out;
    MemberSpan span = codec.decode(element.f1, new MemberSpan());
    GroupRecords records = Objects.requireNonNull(groups.get(element.f0));
    if (state.value() == null) {
      startOver(records);
      context.timerService().registerEventTimeTimer(END_OF_INPUT);
      lookAgain(context.timerService());
    }
    if (!span.getPhasors().isEmpty()) {
      latestUs.put(element.f0, span.getFirstRow() * records.group().design().periodUs());
    }
    guarded(records, alignment -> records.group().deliver(span, alignment, watch.nowMs()));
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<Result> out)
      throws IOException {
    collector = out;
    if (state.value() == null) {
      return;
    }
    GroupRecords records = Objects.requireNonNull(groups.get(context.getCurrentKey()));
    guarded(
        records,
        context.timeDomain() == TimeDomain.EVENT_TIME ? Alignment::finish : this::noticeSilence);
    if (live(records).isEmpty()) {
      state.clear();
    } else {
      lookAgain(context.timerService());
    }
  }

  private void noticeSilence(Alignment alignment) {
    alignment.notice(
        new Alignment.Silence(
            watch.nowMs(),
            watch.readUpToMs(),
            timing.stallTimeout().toMillis(),
            timing.idleTimeout().toMillis()));
  }

  /** A fault in one group's arithmetic must not stop the job. */
  private void guarded(GroupRecords records, Consumer<Alignment> work) throws IOException {
    Alignment alignment = live(records);
    try {
      work.accept(alignment);
    } catch (RuntimeException e) {
      if (sinkFailed) {
        throw e;
      }
      startOver(records);
      String name = records.group().name();
      if (faulty.add(name)) {
        records.fault(e, latestUs.getOrDefault(name, 0L));
      }
    }
  }

  private void startOver(GroupRecords records) throws IOException {
    state.update(new Kept<>(new Alignment(records.group().design(), records)));
  }

  private static void lookAgain(TimerService timers) {
    timers.registerProcessingTimeTimer(timers.currentProcessingTime() + LOOK_MS);
  }

  /** The state backend holds the object itself, so its changes need no update. */
  private Alignment live(GroupRecords records) throws IOException {
    return state.value().live(saved -> Alignment.restore(records.group().design(), records, saved));
  }

  private void emit(SpecificRecord record) {
    if (record instanceof InterPlvWindow window) {
      faulty.remove(window.getGroup());
    }
    Result result = Result.of(record, codec.encode(record));
    try {
      Objects.requireNonNull(collector).collect(result);
    } catch (RuntimeException e) {
      sinkFailed = true;
      throw e;
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) {
    watch.checkpointCompleted();
  }

  @Override
  public void close() {
    if (watch != null) {
      watch.close();
    }
  }
}
