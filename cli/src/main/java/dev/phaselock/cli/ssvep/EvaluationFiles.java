package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.ssvep.TransferRate;
import dev.phaselock.jobs.output.CsvWriter;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.TrialResponse;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Writes the outcomes as tables. */
record EvaluationFiles(List<Outcome> outcomes, List<String> ids, double pauseS) {
  private static final String ACCURACY = "evaluation.csv";
  private static final String CONFUSION = "confusion.csv";
  private static final String TRIALS = "trials.csv";
  private static final String RESPONSES = "responses.csv";
  static final List<String> NAMES = List.of(ACCURACY, CONFUSION, TRIALS, RESPONSES);

  void write(StudyFolder folder, List<TrialResponse> responses) {
    folder.write(
        RESPONSES,
        out -> {
          List<Table.Column> columns = Table.of(new TrialResponse()).columns();
          try (CsvWriter csv =
              new CsvWriter(out, columns.stream().map(Table.Column::name).toList())) {
            responses.forEach(response -> Table.of(response).write(0, csv));
          }
        });
    write(
        folder,
        TRIALS,
        "subject,recording,onset_sample,method,window_s,fold,target,expected,score,margin,probability,used_window_s",
        EvaluationFiles::trials);
    write(folder, CONFUSION, "subject,method,window_s,expected,target,count", this::confusion);
    write(
        folder,
        ACCURACY,
        "subject,method,window_s,trials,correct,accuracy,itr_bits_min,pause_s,mean_window_s,rest_trials,false_alarms,false_alarm_rate,declined",
        this::accuracy);
  }

  /** A line for each method and window: all subjects' trials together, and their mean rate. */
  void summarize(PrintWriter out) {
    String row = "%-17s %7s %9s %8s %9s  %s%n";
    out.printf(
        row,
        "method",
        "window",
        "subjects",
        "trials",
        "accuracy",
        "bits/min with a pause of " + Numbers.plain(pauseS) + " s");
    Map<String, List<Outcome>> groups =
        outcomes.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.method() + each.windowS(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    for (List<Outcome> group : groups.values()) {
      int trials = group.stream().mapToInt(Outcome::trials).sum();
      double rate = group.stream().mapToDouble(this::bitsPerMinute).average().orElseThrow();
      out.printf(
          row,
          group.get(0).method(),
          Numbers.plain(group.get(0).windowS()) + " s",
          group.size(),
          trials,
          Outcome.percent((double) group.stream().mapToLong(Outcome::correct).sum() / trials),
          String.format(Locale.ROOT, "%.1f", rate) + remarks(group, trials));
    }
    out.flush();
  }

  /** The mean window if trials end early, and the false alarms if there is rest. */
  private static String remarks(List<Outcome> group, int trials) {
    String remarks = "";
    if (group.stream().anyMatch(each -> each.meanWindowS() != each.windowS())) {
      double sumS = group.stream().mapToDouble(each -> each.meanWindowS() * each.trials()).sum();
      remarks += String.format(Locale.ROOT, ", mean window %.2f s", sumS / trials);
    }
    int rest = group.stream().mapToInt(Outcome::restTrials).sum();
    if (rest > 0) {
      long alarms = group.stream().mapToLong(Outcome::falseAlarms).sum();
      remarks +=
          ", false alarms in %d of %d rest trials (%s)"
              .formatted(alarms, rest, Outcome.percent((double) alarms / rest));
    }
    return remarks;
  }

  private void write(
      StudyFolder folder, String name, String header, BiConsumer<Outcome, CsvWriter> rows) {
    folder.write(
        name,
        out -> {
          try (CsvWriter csv = new CsvWriter(out, List.of(header.split(",", -1)))) {
            outcomes.forEach(outcome -> rows.accept(outcome, csv));
          }
        });
  }

  private double bitsPerMinute(Outcome outcome) {
    return TransferRate.bitsPerMinute(
        ids.size(), outcome.accuracy(), outcome.meanWindowS() + pauseS);
  }

  private void accuracy(Outcome outcome, CsvWriter csv) {
    start(outcome, csv);
    csv.integer(outcome.trials());
    csv.integer(outcome.correct());
    csv.real(outcome.accuracy());
    csv.real(bitsPerMinute(outcome));
    csv.real(pauseS);
    csv.real(outcome.meanWindowS());
    csv.integer(outcome.restTrials());
    csv.integer(outcome.falseAlarms());
    csv.real((double) outcome.falseAlarms() / outcome.restTrials());
    csv.integer(outcome.declined(ids));
    csv.endRow();
  }

  private void confusion(Outcome outcome, CsvWriter csv) {
    Map<Outcome.Verdict, Integer> counts =
        new TreeMap<>(
            Comparator.comparingInt((Outcome.Verdict verdict) -> ids.indexOf(verdict.expected()))
                .thenComparingInt(verdict -> ids.indexOf(verdict.target())));
    outcome.verdicts().forEach(verdict -> counts.merge(verdict, 1, Integer::sum));
    counts.forEach(
        (cell, count) -> {
          start(outcome, csv);
          csv.text(cell.expected());
          csv.text(cell.target());
          csv.integer(count);
          csv.endRow();
        });
  }

  private static void trials(Outcome outcome, CsvWriter csv) {
    for (Outcome.Verdict verdict : outcome.verdicts()) {
      csv.text(outcome.subject());
      csv.text(verdict.recording());
      csv.integer(verdict.onsetSample());
      csv.text(outcome.method());
      csv.real(outcome.windowS());
      csv.integer(verdict.fold());
      csv.text(verdict.target());
      csv.text(verdict.expected());
      csv.value(verdict.score());
      csv.value(verdict.margin());
      csv.value(verdict.probability());
      csv.real(verdict.windowS());
      csv.endRow();
    }
  }

  private static void start(Outcome outcome, CsvWriter csv) {
    csv.text(outcome.subject());
    csv.text(outcome.method());
    csv.real(outcome.windowS());
  }
}
