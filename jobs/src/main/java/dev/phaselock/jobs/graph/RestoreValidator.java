package dev.phaselock.jobs.graph;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.stage.Setup;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;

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

  /**
   * Ends the job if the state does not fit it. Returns the configuration that wrote untagged state,
   * if that is another one.
   */
  Optional<Config> restore(boolean reconfigure) throws Exception {
    Set<String> running = new TreeSet<>();
    activeKeys.get().forEach(key -> running.add(Inbound.subjectOf(key)));
    Optional<Config> earlier = Optional.empty();
    try {
      for (String text : provenances.get()) {
        Provenance saved = Provenance.read(text);
        Provenance now = Provenance.of(config, input);
        now.requireSameInput(saved);
        if (!reconfigure) {
          now.requireFits(saved, running);
        } else if (!saved.tagged()) {
          now.requireSameModels(saved, running);
          earlier = Optional.of(new Config(saved.yaml(), config.modelFiles()));
          requireSameGroups(earlier.get().parse());
        }
      }
    } catch (SettingsException e) {
      throw new SuppressRestartsException(e);
    }
    return earlier;
  }

  /** A group's untagged state does not tell which settings wrote it. */
  private void requireSameGroups(Setup earlier) {
    Optional<List<Object>> saved = groupSettings(earlier);
    if (saved.isPresent() && !saved.equals(groupSettings(config.parse()))) {
      throw new SettingsException(
          "release 0.1.0 saved this state, so its groups, and the leads and bands that they use, cannot change yet; resume once with the earlier configuration, stop, and then use --reconfigure");
    }
  }

  private static Optional<List<Object>> groupSettings(Setup setup) {
    return setup
        .feature(GroupsFeature.class)
        .map(groups -> List.of(setup.section(groups), setup.timing().maxSkew()));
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
}
