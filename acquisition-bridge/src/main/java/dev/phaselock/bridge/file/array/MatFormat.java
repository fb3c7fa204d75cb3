package dev.phaselock.bridge.file.array;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.eeglab.EeglabFormat;
import dev.phaselock.bridge.file.internal.StoredArray;
import dev.phaselock.bridge.file.internal.mat.MatFile;
import dev.phaselock.bridge.file.internal.mat.MatValue;
import dev.phaselock.bridge.text.ForeignText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads one array of a MATLAB file, which may be the field of a struct. */
public final class MatFormat implements Format {
  /** EEGLAB's lists, which may be long and hold no signal. */
  private static final Set<String> PASSED_OVER = Set.of("event", "urevent", "epoch");

  private static final Pattern RATE_NAME =
      Pattern.compile(
          "(?i)(?:.*\\.)?(?:fs|srate|sfreq|fsample|sampl(?:e|ing)_?(?:rate|frequency))");

  /** An array this many times larger than any other that fits is the recording. */
  private static final int CLEARLY_LARGER = 4;

  private static final int LISTED = 6;

  /** A name such as data.EEG, and what it holds. */
  private record Variable(String name, double first, StoredArray array) {}

  @Override
  public List<String> extensions() {
    return List.of("mat");
  }

  @Override
  public boolean hasMagic(String start) {
    return MatFile.hasMagic(start);
  }

  /** Tables of frequencies lie beside recordings, and have other axes. */
  @Override
  public boolean isRecording(Input input) throws IOException {
    return input.options().layout() != null && !fitting(input, numbers(variables(input))).isEmpty();
  }

  @Override
  public Contents read(Input input) throws IOException {
    Map<String, MatValue> variables = variables(input);
    if (input.options().variable() == null && EeglabFormat.isDataset(variables)) {
      return new EeglabFormat().read(input);
    }
    List<Variable> all = numbers(variables);
    return new ArrayContents(input, "MAT", choose(input, all).array, statedHz(all));
  }

  private static Map<String, MatValue> variables(Input input) throws IOException {
    return MatFile.variables(
        input, name -> !PASSED_OVER.contains(name) || name.equals(input.options().variable()));
  }

  /** The largest first. */
  private static List<Variable> numbers(Map<String, MatValue> variables) {
    List<Variable> found = new ArrayList<>();
    collect("", variables, found);
    found.sort(Comparator.comparingLong((Variable each) -> each.array.count()).reversed());
    return found;
  }

  private static void collect(String prefix, Map<String, MatValue> struct, List<Variable> found) {
    new TreeMap<>(struct)
        .forEach(
            (name, value) -> {
              if (value instanceof MatValue.Numbers numbers) {
                found.add(new Variable(prefix + name, numbers.first(), numbers.array()));
              } else if (value.asStructs().size() == 1) {
                collect(prefix + name + ".", value.asStructs().get(0), found);
              }
            });
  }

  /** Those that have the name of --variable and the axes of --layout, where these are given. */
  private static List<Variable> fitting(Input input, List<Variable> all) {
    List<Axis> axes = ArrayLayout.given(input);
    return named(input, all).stream()
        .filter(each -> axes.isEmpty() || ArrayLayout.of(axes, each.array).isPresent())
        .toList();
  }

  private static List<Variable> named(Input input, List<Variable> all) {
    String name = input.options().variable();
    return all.stream()
        .filter(each -> name == null ? each.array.count() > 1 : each.name.equals(name))
        .toList();
  }

  /** The largest array stands for the file even if it does not fit, since the others are notes. */
  private static Variable choose(Input input, List<Variable> all) {
    List<Variable> named = named(input, all);
    if (named.isEmpty()) {
      String name = input.options().variable();
      throw input.error(
          name == null || all.isEmpty()
              ? "it has no array of real numbers outside cells and arrays of structs; save the signal as a variable of its own"
              : "it has no array of real numbers named '%s'; give --variable one of %s"
                  .formatted(name, list(all)));
    }
    Variable largest = named.get(0);
    List<Variable> fitting = fitting(input, all);
    List<Variable> rivals =
        fitting.stream()
            .filter(each -> each.array.count() > largest.array.count() / CLEARLY_LARGER)
            .toList();
    if (rivals.size() > 1) {
      throw input.error("it has several arrays; give --variable one of " + list(rivals));
    }
    Variable chosen = rivals.isEmpty() ? largest : rivals.get(0);
    if (fitting.size() > 1) {
      input.warn(
          "of its arrays, %s is read; --variable chooses another".formatted(list(List.of(chosen))));
    }
    return chosen;
  }

  /** NaN unless the variables with a rate's usual names agree. */
  private static double statedHz(List<Variable> all) {
    double[] rates =
        all.stream()
            .filter(each -> each.array.count() == 1 && RATE_NAME.matcher(each.name).matches())
            .mapToDouble(Variable::first)
            .distinct()
            .toArray();
    return rates.length == 1 ? rates[0] : Double.NaN;
  }

  private static String list(List<Variable> variables) {
    return variables.stream()
        .limit(LISTED)
        .map(each -> ForeignText.shortened(each.name, 64) + " (" + each.array.shapeText() + ")")
        .collect(Collectors.joining(", ", "", variables.size() > LISTED ? ", ..." : ""));
  }
}
