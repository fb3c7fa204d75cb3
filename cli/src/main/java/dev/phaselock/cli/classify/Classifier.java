package dev.phaselock.cli.classify;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The ways to tell a window's label from its PLVs. */
public enum Classifier {
  /** Always answers the label that is most common in training. */
  MAJORITY,
  KNN,
  FOREST;

  /** How many of the test windows it labels correctly after learning from the others. */
  public int correct(List<Window> training, List<Window> test) {
    Function<Window, String> answer =
        switch (this) {
          case MAJORITY -> commonest(training);
          case KNN -> Learners.nearestNeighbours(training);
          case FOREST -> Learners.randomForest(training);
        };
    return (int)
        test.stream().filter(window -> answer.apply(window).equals(window.label())).count();
  }

  private static Function<Window, String> commonest(List<Window> training) {
    String label =
        training.stream()
            .collect(Collectors.groupingBy(Window::label, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .max(Comparator.comparingLong(Map.Entry::getValue))
            .orElseThrow()
            .getKey();
    return window -> label;
  }
}
