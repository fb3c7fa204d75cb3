package dev.phaselock.jobs.graph;

import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Runs every feature of each recording. They share one operator so that a block is looked up,
 * decoded and repaired once, and is still in the cache for all of them.
 */
final class RecordingOperator extends KeyedProcessFunction<String, Inbound, Result> {
  private static final long serialVersionUID = 1L;

  /** How many idle-timeouts of silence a tombstone lasts. */
  private static final int TOMBSTONE_LIFE = 6;

  private final Config config;
  private final InputWatch.Starter watchStarter;

  private transient Setup setup;
  private transient InputWatch watch;
  private transient ValueState<Kept<Recording>> state;
  private transient BlockCodec blocks;
  private transient RecordCodec records;
  private transient List<Result> results;

  @SuppressWarnings("NullAway.Init") // The transient fields are set in open, on the task.
  RecordingOperator(Config config, InputWatch.Starter watchStarter) {
    this.config = config;
    this.watchStarter = watchStarter;
  }

  @Override
  public void open(OpenContext context) {
    setup = config.parse();
    watch = watchStarter.start();
    state =
        getRuntimeContext()
            .getState(new ValueStateDescriptor<>("recording", new KeptSerializer<>()));
    blocks = new BlockCodec();
    records = new RecordCodec();
    results = new ArrayList<>();
  }

  @Override
  public void processElement(Inbound inbound, Context context, Collector<Result> out)
      throws IOException {
    try {
      add(inbound.block(blocks), context.timerService());
    } catch (MalformedRecordException e) {
      hold(DeadLetters.of((Inbound.Raw) inbound, e));
    }
    release(out);
  }

  private void add(Block block, TimerService timers) throws IOException {
    Kept<Recording> kept = state.value();
    if (kept == null) {
      kept = new Kept<>(Recording.start(setup, block, this::hold), Recording::save);
      lookAgain(timers);
    } else {
      live(kept).add(block);
    }
    kept.heardAt(watch.nowMs());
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
    } else if (silentMs >= setup.timing().stallTimeout().toMillis()) {
      live(kept).stall();
    }
    if (silentMs >= TOMBSTONE_LIFE * idleMs) {
      state.clear();
    } else {
      state.update(kept);
      lookAgain(context.timerService());
    }
    release(out);
  }

  private void lookAgain(TimerService timers) {
    Duration shortest =
        Collections.min(List.of(setup.timing().idleTimeout(), setup.timing().stallTimeout()));
    timers.registerProcessingTimeTimer(
        timers.currentProcessingTime() + Math.max(100, shortest.toMillis() / 4));
  }

  private Recording live(Kept<Recording> kept) {
    return kept.live(saved -> Recording.restore(setup, saved, this::hold), Recording::save);
  }

  /**
   * Results wait until the block is done, so that a sink's failure is never taken for a
   * recording's.
   */
  private void hold(SpecificRecord record) {
    results.add(Result.of(record, records.encode(record)));
  }

  private void release(Collector<Result> out) {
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
