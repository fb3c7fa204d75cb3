package dev.phaselock.jobs.config;

import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;

/** The registered features. Public because it is a service itself. */
public final class FeatureRegistry implements ResultTypes.Provider {
  /** Each comes after its inputs. */
  static final List<FeatureType> TYPES = load();

  @Override
  public List<ResultType<?>> results() {
    return TYPES.stream().<ResultType<?>>flatMap(type -> type.results().stream()).toList();
  }

  private static List<FeatureType> load() {
    Map<String, FeatureType> waiting = new LinkedHashMap<>();
    for (FeatureType type :
        ServiceLoader.load(FeatureType.class, FeatureType.class.getClassLoader())) {
      if (waiting.put(type.key(), type) != null) {
        throw new IllegalStateException("two features are registered as " + type.key());
      }
    }
    List<FeatureType> ordered = new ArrayList<>();
    while (!waiting.isEmpty()) {
      FeatureType next =
          waiting.values().stream()
              .filter(type -> type.inputs().stream().noneMatch(waiting::containsKey))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalStateException(
                          "these features build on each other: " + waiting.keySet()));
      ordered.add(next);
      waiting.remove(next.key());
    }
    return List.copyOf(ordered);
  }
}
