package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.MemberSpan;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs every feature of each recording. They share one operator so that a block is looked up,
 * decoded and repaired once, and is still in the cache for all of them.
 */
final class RecordingOperator extends KeyedProcessFunction<String, Inbound, Result>
    implements CheckpointedFunction, CheckpointListener {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(RecordingOperator.class);

  /** How many idle-timeouts of silence a tombstone lasts. */
  private static final int TOMBSTONE_LIFE = 6;

  private final Config config;
  private final InputWatch.Starter watchStarter;
  private final Duration checkpointPatience;

  private transient Setup setup;
  private transient InputWatch watch;
  private transient RecordingMetrics census;
  private transient CheckpointPace pace;
  private transient RestoreValidator register;
  private transient ValueState<Kept<Recording>> state;
  private transient BlockCodec blocks;
  private transient RecordCodec records;
  private transient List<Result> results;
  private transient List<Tuple2<String, byte[]>> spans;

  @SuppressWarnings("NullAway.Init") // The transient fields are set on the task.
  RecordingOperator(Config config, InputWatch.Starter watchStarter, Duration checkpointPatience) {
    this.checkpointPatience = checkpointPatience;
    this.config = config;
    this.watchStarter = watchStarter;
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    watch = watchStarter.start();
    pace = new CheckpointPace(checkpointPatience);
    census = new RecordingMetrics(getRuntimeContext().getMetricGroup(), watch);
    register =
        new RestoreValidator(
            context.getOperatorStateStore(), getRuntimeContext().getTaskInfo(), config, watch);
    register.restore().forEach(census::started);
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    register.save(census.active());
    pace.checkpointStarts();
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) {
    watch.checkpointCompleted();
  }

  @Override
  @SuppressWarnings("NullAway.Init") // The others are set in initializeState, which runs first.
  public void open(OpenContext context) {
    if (Kernels.BEST.getClass().getSimpleName().startsWith("Plain")) {
      LOG.warn(
          "The Vector API is not available, so the slower plain-Java kernels run; start this JVM with --add-modules=jdk.incubator.vector");
    }
    setup = config.parse();
    state =
        getRuntimeContext()
            .getState(new ValueStateDescriptor<>("recording", new KeptSerializer<>(pace)));
    blocks = new BlockCodec();
    records = new RecordCodec();
    results = new ArrayList<>();
    spans = new ArrayList<>();
  }

  @Override
  public void processElement(Inbound inbound, Context context, Collector<Result> out)
      throws IOException {
    try {
      add(inbound.key(), inbound.block(blocks), context.timerService());
    } catch (MalformedRecordException e) {
      if (inbound instanceof Inbound.Lost lost) {
        LOG.error("{}: {}", lost.origin(), e.getMessage());
        census.lost(lost.records());
      }
      hold(DeadLetters.of(inbound, e));
    }
    release(context, out);
  }

  private void add(String key, Block block, TimerService timers) throws IOException {
    Kept<Recording> kept = state.value();
    Recording recording;
    boolean wasActive = false;
    if (kept == null) {
      recording = Recording.start(setup, block, this::hold);
      kept = new Kept<>(recording);
      lookAgain(timers);
    } else {
      recording = live(kept);
      wasActive = recording.isActive();
      recording.add(block);
    }
    if (wasActive && !recording.isActive()) {
      census.closed(key);
    } else if (!wasActive && recording.isActive()) {
      census.started(key);
    }
    long nowMs = watch.nowMs();
    census.processed(block, nowMs);
    kept.heardAt(nowMs);
    state.update(kept);
  }

  /**
   * Each key has one timer, which only asks the watch: one that is overdue after a restore proves
   * nothing.
   */
  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<Result> out)
      throws IOException {
    Kept<Recording> kept = state.value();
    if (kept.heardAtMs() == Kept.NEVER) {
      kept.heardAt(watch.nowMs());
    }
    long silentMs = watch.readUpToMs() - kept.heardAtMs();
    long idleMs = setup.timing().idleTimeout().toMillis();
    if (silentMs >= idleMs) {
      live(kept).idle();
      census.closed(context.getCurrentKey());
    } else if (silentMs >= setup.timing().stallTimeout().toMillis() && live(kept).isActive()) {
      live(kept).stall();
      census.stalled(context.getCurrentKey());
    }
    if (silentMs >= TOMBSTONE_LIFE * idleMs) {
      state.clear();
    } else {
      state.update(kept);
      lookAgain(context.timerService());
    }
    release(context, out);
  }

  private void lookAgain(TimerService timers) {
    Duration shortest =
        Collections.min(List.of(setup.timing().idleTimeout(), setup.timing().stallTimeout()));
    timers.registerProcessingTimeTimer(
        timers.currentProcessingTime() + Math.max(100, shortest.toMillis() / 4));
  }

  private Recording live(Kept<Recording> kept) {
    return kept.live(saved -> Recording.restore(setup, saved, this::hold));
  }

  /**
   * Results wait until the block is done, so that a sink's failure is never taken for a
   * recording's.
   */
  private void hold(SpecificRecord record) {
    if (record instanceof MemberSpan span) {
      spans.add(Tuple2.of(span.getGroup(), records.encode(span)));
      return;
    }
    census.emitted(record);
    results.add(Result.of(record, records.encode(record)));
  }

  private void release(Context context, Collector<Result> out) {
    for (Tuple2<String, byte[]> span : spans) {
      context.output(GroupOperator.SPANS, span);
    }
    spans.clear();
    results.forEach(out::collect);
    results.clear();
  }

  @Override
  public void close() {
    if (watch != null) {
      watch.close();
    }
  }
}
