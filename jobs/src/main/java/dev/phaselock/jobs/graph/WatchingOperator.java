package dev.phaselock.jobs.graph;

import dev.phaselock.jobs.output.Result;
import java.util.Objects;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.jspecify.annotations.Nullable;

/**
 * A keyed operator that looks at its keys from time to time, to notice silence on its input's
 * clock. It is no process function, since {@link LiveState} needs the state backend itself.
 */
abstract class WatchingOperator<I> extends AbstractStreamOperator<Result>
    implements OneInputStreamOperator<I, Result>, Triggerable<String, VoidNamespace> {
  private static final long serialVersionUID = 1L;

  /** The name under which a process function keeps its timers, as release 0.1.0 did. */
  private static final String TIMERS = "user-timers";

  private final InputWatch.Starter watchStarter;
  private transient @Nullable InputWatch watch;
  private transient @Nullable InternalTimerService<VoidNamespace> timers;

  WatchingOperator(InputWatch.Starter watchStarter) {
    this.watchStarter = watchStarter;
  }

  /** A timer only asks the watch: one that is overdue after a restore proves nothing. */
  abstract void look(String key);

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    watch = watchStarter.start();
  }

  @Override
  public void open() throws Exception {
    super.open();
    timers = getInternalTimerService(TIMERS, VoidNamespaceSerializer.INSTANCE, this);
  }

  final InputWatch watch() {
    return Objects.requireNonNull(watch);
  }

  /** Asks for one {@link #look} at a key. */
  final void lookAgain(String key, long afterMs) {
    setCurrentKey(key);
    InternalTimerService<VoidNamespace> service = Objects.requireNonNull(timers);
    service.registerProcessingTimeTimer(
        VoidNamespace.INSTANCE, service.currentProcessingTime() + afterMs);
  }

  @Override
  public final void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {
    look(timer.getKey());
  }

  /** Only state of release 0.1.0 holds such timers, for what {@link #finish} now does. */
  @Override
  public final void onEventTime(InternalTimer<String, VoidNamespace> timer) {}

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    super.notifyCheckpointComplete(checkpointId);
    watch().checkpointCompleted();
  }

  @Override
  public void close() throws Exception {
    if (watch != null) {
      watch.close();
    }
    super.close();
  }
}
