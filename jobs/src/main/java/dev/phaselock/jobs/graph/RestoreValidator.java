package dev.phaselock.jobs.graph;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.jobs.config.Config;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * The state that every task gets whole on a restore, before it takes a block: what wrote the
 * checkpoint, and which recordings were in progress.
 */
final class RestoreValidator {
  private final ListState<String> provenances;
  private final ListState<String> activeKeys;
  private final TaskInfo task;
  private final Config config;
  private final InputWatch watch;
  private final InputWatch.Identity input;

  /** Made on first use, since a replay has no use for it. */
  private String written = "";

  RestoreValidator(OperatorStateStore store, TaskInfo task, Config config, InputWatch watch)
      throws Exception {
    provenances =
        store.getUnionListState(new ListStateDescriptor<>("provenance", StringSerializer.INSTANCE));
    activeKeys =
        store.getUnionListState(new ListStateDescriptor<>("active", StringSerializer.INSTANCE));
    this.task = task;
    this.config = config;
    this.watch = watch;
    input = watch.identity();
  }

  /** Returns this task's recordings in progress. Ends the job if the state does not fit it. */
  List<String> restore() throws Exception {
    List<String> keys = new ArrayList<>();
    activeKeys.get().forEach(keys::add);
    try {
      for (String saved : provenances.get()) {
        Provenance.of(config, input)
            .requireFits(
                Provenance.read(saved),
                keys.stream()
                    .map(Inbound::subjectOf)
                    .collect(Collectors.toCollection(TreeSet::new)));
      }
    } catch (SettingsException e) {
      throw new SuppressRestartsException(e);
    }
    return keys.stream().filter(this::isOurs).toList();
  }

  void save(List<String> active) throws Exception {
    if (!watch.identity().equals(input)) {
      throw new InputException(input.topic() + " has been replaced by a new topic of that name");
    }
    if (written.isEmpty()) {
      written = Provenance.of(config, input).write();
    }
    provenances.update(task.getIndexOfThisSubtask() == 0 ? List.of(written) : List.of());
    activeKeys.update(active);
  }

  private boolean isOurs(String key) {
    return task.getIndexOfThisSubtask()
        == KeyGroupRangeAssignment.assignKeyToParallelOperator(
            key, task.getMaxNumberOfParallelSubtasks(), task.getNumberOfParallelSubtasks());
  }
}
