package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.MemberSpan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Runs every feature of each recording. They share one operator so that a block is looked up,
 * decoded and repaired once, and is still in the cache for all of them.
 */
final class RecordingOperator extends WatchingOperator<Inbound> {
  private static final long serialVersionUID = 1L;

  /** How many idle-timeouts of silence a tombstone lasts. */
  private static final int TOMBSTONE_LIFE = 6;

  private final Config configuration;
  private final Duration checkpointPatience;
  private final boolean flushesAtEnd;
  private final boolean reconfigure;

  private transient Setup setup;
  private transient RecordingMetrics counts;
  private transient RestoreValidator validator;
  private transient LiveState<Recording> recordings;

  /** When each key was last heard of, on the task's watch. It is not saved. */
  private transient Map<String, Long> heardAtMs;

  private transient BlockCodec blocks;
  private transient RecordCodec records;
  private transient List<Result> results;
  private transient List<Tuple2<String, byte[]>> spans;

  @SuppressWarnings("NullAway.Init") // The transient fields are set on the task.
  RecordingOperator(Config configuration, Input input, boolean reconfigure) {
    super(input.watch());
    this.configuration = configuration;
    this.reconfigure = reconfigure;
    checkpointPatience = input.checkpointPatience();
    flushesAtEnd = input.flushesAtEnd();
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    if (Kernels.BEST.getClass().getSimpleName().startsWith("Plain")) {
      LOG.warn(
          "The Vector API is not available, so the slower plain-Java kernels run; start this JVM with --add-modules=jdk.incubator.vector");
    }
    setup = configuration.parse();
    counts = new RecordingMetrics(getMetricGroup(), watch());
    heardAtMs = new HashMap<>();
    blocks = new BlockCodec();
    records = new RecordCodec();
    results = new ArrayList<>();
    spans = new ArrayList<>();
    validator =
        new RestoreValidator(
            context.getOperatorStateStore(),
            getRuntimeContext().getTaskInfo(),
            configuration,
            watch());
    Optional<Setup> earlier = validator.restore(reconfigure).map(Config::parse);
    recordings =
        new LiveState<>(
            getKeyedStateBackend(), "recording", (key, saved) -> restore(key, saved, earlier));
  }

  /** State of version 1 has no tags, so only the setup that wrote it can read it. */
  private Recording restore(String key, byte[] saved, Optional<Setup> earlier) {
    byte[] readable =
        earlier.isPresent() && new StateReader(saved).version() == 1
            ? Recording.restore(earlier.get(), saved, this::hold).save()
            : saved;
    Recording recording = Recording.restore(setup, readable, this::hold);
    if (recording.isActive()) {
      counts.started(key);
    }
    return recording;
  }

  @Override
  public void processElement(StreamRecord<Inbound> element) {
    Inbound inbound = element.getValue();
    watch().recordArrived();
    try {
      add(inbound.key(), inbound.block(blocks));
    } catch (MalformedRecordException e) {
      if (inbound instanceof Inbound.Lost lost) {
        LOG.error("{}: {}", lost.origin(), e.getMessage());
        counts.lost(lost.records());
      }
      hold(DeadLetters.of(inbound, e));
    }
    release();
  }

  private void add(String key, Block block) {
    Recording recording = recordings.edit(key);
    boolean wasActive = false;
    if (recording == null) {
      recording = Recording.start(setup, block, this::hold);
      recordings.put(key, recording);
      lookAgain();
    } else {
      wasActive = recording.isActive();
      recording.add(block);
    }
    if (wasActive && !recording.isActive()) {
      counts.closed(key);
    } else if (!wasActive && recording.isActive()) {
      counts.started(key);
    }
    long nowMs = watch().nowMs();
    counts.processed(block, nowMs);
    heardAtMs.put(key, nowMs);
  }

  @Override
  void look(String key) {
    long silentMs =
        watch().readUpToMs() - heardAtMs.computeIfAbsent(key, restored -> watch().nowMs());
    long idleMs = setup.timing().idleTimeout().toMillis();
    if (isActive(key) && silentMs >= idleMs) {
      flush(key);
    } else if (isActive(key) && silentMs >= setup.timing().stallTimeout().toMillis()) {
      Objects.requireNonNull(recordings.edit(key)).stall();
      counts.stalled(key);
    }
    if (silentMs >= TOMBSTONE_LIFE * idleMs) {
      recordings.remove(key);
      heardAtMs.remove(key);
    } else {
      lookAgain();
    }
    release();
  }

  private void lookAgain() {
    Duration shortest =
        Collections.min(List.of(setup.timing().idleTimeout(), setup.timing().stallTimeout()));
    lookAgain(Math.max(100, shortest.toMillis() / 4));
  }

  private boolean isActive(String key) {
    Recording recording = recordings.peek(key);
    return recording != null && recording.isActive();
  }

  private void flush(String key) {
    Objects.requireNonNull(recordings.edit(key)).idle();
    counts.closed(key);
  }

  @Override
  public void finish() {
    for (String key : flushesAtEnd ? recordings.keys() : List.<String>of()) {
      if (isActive(key)) {
        flush(key);
        release();
      }
    }
    release();
  }

  /** The events of a restore may still be waiting for a first block. */
  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    release();
  }

  /** A job that is stopping takes no blocks, so its savepoint is written at full speed. */
  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    boolean hurried = checkpointPatience.isZero() || options.getCheckpointType().isSavepoint();
    return super.snapshotState(
        checkpointId,
        timestamp,
        options,
        hurried
            ? streams
            : new ThrottledCheckpointStreams(
                streams, System.nanoTime() + checkpointPatience.toNanos()));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    validator.save(counts.active());
    recordings.store();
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
    counts.emitted(record);
    results.add(Result.of(record, records.encode(record)));
  }

  private void release() {
    for (Tuple2<String, byte[]> span : spans) {
      output.collect(GroupOperator.SPANS, new StreamRecord<>(span));
    }
    spans.clear();
    for (Result result : results) {
      output.collect(new StreamRecord<>(result));
    }
    results.clear();
  }
}
