package dev.phaselock.jobs.summary;

import dev.phaselock.bridge.text.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The key {@code summary.labels}: under which label a window with a marker's text counts. */
final class SummaryLabels implements Function<String, Optional<String>> {
  /** The parts of a text between its asterisks, each of which stands for any characters. */
  private record Rule(String label, List<String> parts) {
    boolean matches(String text) {
      if (parts.size() == 1) {
        return text.equals(parts.get(0));
      }
      int at = text.startsWith(parts.get(0)) ? parts.get(0).length() : -1;
      for (String part : parts.subList(1, parts.size() - 1)) {
        int found = at < 0 ? -1 : text.indexOf(part, at);
        at = found < 0 ? -1 : found + part.length();
      }
      String last = parts.get(parts.size() - 1);
      return at >= 0 && text.length() - last.length() >= at && text.endsWith(last);
    }
  }

  private final List<Rule> rules = new ArrayList<>();

  SummaryLabels(Setting labels) {
    if (labels.is("none")) {
      rules.add(new Rule("", List.of("", "")));
    } else if (labels.isPresent() && !labels.isMap()) {
      throw labels.error("must be 'none', or labels with their markers, such as {move: [T1, T2]}");
    } else {
      labels
          .entries()
          .forEach(
              (label, texts) ->
                  texts
                      .items()
                      .forEach(
                          text ->
                              rules.add(
                                  new Rule(label, Arrays.asList(text.text().split("\\*", -1))))));
    }
  }

  /** A sliding window has no text, and always counts. */
  @Override
  public Optional<String> apply(String text) {
    return rules.isEmpty() || text.isEmpty()
        ? Optional.of(text)
        : rules.stream().filter(rule -> rule.matches(text)).map(Rule::label).findFirst();
  }
}
