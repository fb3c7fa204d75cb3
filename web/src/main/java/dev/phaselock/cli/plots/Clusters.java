package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One subject's trials by label, as phasors that are referred to the marker, and the lead on which
 * their phases cluster best. As a consumer, it takes the rows of {@code responses}.
 */
public final class Clusters implements Consumer<Row> {
  private static final int MAX_CHANNELS = 256;
  private static final int MAX_GROUPS = 200;
  private static final int MAX_TRIALS = 10_000;
  private static final int SHOWN_TRIALS = 100;

  /** Bipolar leads are tried between each of this many best channels and every other. */
  private static final int ANCHORS = 4;

  private final Map<String, Integer> channels = new LinkedHashMap<>();
  private final Map<String, Group> groups = new TreeMap<>();
  private int trials;
  private boolean cut;
  private List<Object> currentKey = List.of();
  private @Nullable Trial current;

  /** A label's trials at each frequency from which the best may be chosen. */
  private record Group(String label, Map<Double, List<Trial>> byFrequency) {}

  /** Channel a less channel b, or a alone if b is -1. */
  private record Lead(int a, int b) {}

  /** The mean unit phasor of some trials. */
  private record Resultant(double hz, int count, double re, double im) {
    /** Rayleigh's n·R², which is exponential with mean 1 if the phases are uniform. */
    double z() {
      return count < 2 ? 0 : count * (re * re + im * im);
    }
  }

  /** One trial at one frequency. */
  final class Trial {
    private float[] phasors = {};

    void put(String channel, double phaseDeg, double amplitudeUv) {
      if (channels.size() < MAX_CHANNELS) {
        channels.putIfAbsent(channel, channels.size());
      }
      Integer c = channels.get(channel);
      if (c != null) {
        if (phasors.length <= 2 * c) {
          int from = phasors.length;
          phasors = Arrays.copyOf(phasors, 2 * channels.size());
          Arrays.fill(phasors, from, phasors.length, Float.NaN);
        }
        phasors[2 * c] = (float) (amplitudeUv * Math.cos(Math.toRadians(phaseDeg)));
        phasors[2 * c + 1] = (float) (amplitudeUv * Math.sin(Math.toRadians(phaseDeg)));
      }
    }

    /** The real part for 0, and the imaginary for 1. */
    private double part(Lead lead, int part) {
      return Math.max(lead.a(), lead.b()) * 2 >= phasors.length
          ? Double.NaN
          : phasors[2 * lead.a() + part] - (lead.b() < 0 ? 0 : phasors[2 * lead.b() + part]);
    }
  }

  @Override
  public void accept(Row row) {
    String label = Texts.clipped(row.text("label"));
    double hz = row.number("frequency_hz");
    List<Object> key = List.of(row.text("recording"), row.number("onset_sample"), label, hz);
    if (!key.equals(currentKey)) {
      currentKey = key;
      current = start(label + "\n" + hz, label, hz);
    }
    if (current != null) {
      current.put(row.text("channel"), row.number("phase_deg"), row.number("amplitude_uv"));
    }
  }

  /** A new trial of a group, or null if there is no more room. */
  @Nullable Trial start(String group, String label, double hz) {
    if (trials == MAX_TRIALS || (groups.size() == MAX_GROUPS && !groups.containsKey(group))) {
      cut = true;
      return null;
    }
    trials++;
    Trial trial = new Trial();
    groups
        .computeIfAbsent(group, unused -> new Group(label, new TreeMap<>()))
        .byFrequency()
        .computeIfAbsent(hz, unused -> new ArrayList<>())
        .add(trial);
    return trial;
  }

  /** Empty without trials. */
  public Optional<ObjectNode> json() {
    if (channels.isEmpty()) {
      return Optional.empty();
    }
    Lead lead = bestLead();
    List<String> names = channels.keySet().stream().map(Texts::channel).toList();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("lead", names.get(lead.a()) + (lead.b() < 0 ? "" : " − " + names.get(lead.b())));
    json.put("p", (float) chanceOf(score(lead))).put("cut", cut);
    ArrayNode targets = json.putArray("targets");
    for (Group group : groups.values()) {
      Resultant best = best(group, lead);
      ArrayNode phases =
          targets
              .addObject()
              .put("label", group.label())
              .put("hz", best.hz())
              .put("count", best.count())
              .put("length", (float) Math.hypot(best.re(), best.im()))
              .put("meanDeg", (float) Math.toDegrees(Math.atan2(best.im(), best.re())))
              .putArray("phasesDeg");
      group.byFrequency().getOrDefault(best.hz(), List.of()).stream()
          .mapToDouble(trial -> Math.atan2(trial.part(lead, 1), trial.part(lead, 0)))
          .filter(Double::isFinite)
          .limit(SHOWN_TRIALS)
          .forEach(angleRad -> phases.add(Math.round(Math.toDegrees(angleRad))));
    }
    return Optional.of(json);
  }

  private Lead bestLead() {
    Map<Lead, Double> scores = new LinkedHashMap<>();
    Comparator<Lead> byScore =
        Comparator.comparing(lead -> -scores.computeIfAbsent(lead, this::score));
    List<Lead> leads =
        new ArrayList<>(
            IntStream.range(0, channels.size()).mapToObj(c -> new Lead(c, -1)).toList());
    leads.sort(byScore);
    for (int a = 0; a < Math.min(ANCHORS, channels.size()); a++) {
      for (int b = a + 1; b < channels.size(); b++) {
        leads.add(new Lead(leads.get(a).a(), leads.get(b).a()));
      }
    }
    return leads.stream().min(byScore).orElseThrow();
  }

  /** The best of F frequencies exceeds ln F + x no more often than one alone exceeds x. */
  private double score(Lead lead) {
    double sum = 0;
    for (Group group : groups.values()) {
      sum += Math.max(0, best(group, lead).z() - Math.log(group.byFrequency().size()));
    }
    return sum;
  }

  /**
   * A bound on the chance that uniform phases score as much on any lead: the tail of a sum of
   * exponentials, one for each group, times the number of channels and pairs (Bonferroni).
   */
  private double chanceOf(double score) {
    double tail = 0;
    double logTerm = -score;
    for (int k = 1; k <= groups.size(); k++) {
      tail += Math.exp(logTerm);
      logTerm += Math.log(score / k);
    }
    return Math.min(1, tail * channels.size() * (channels.size() + 1) / 2);
  }

  private static Resultant best(Group group, Lead lead) {
    Resultant best = null;
    for (Map.Entry<Double, List<Trial>> each : group.byFrequency().entrySet()) {
      Resultant next = resultant(each.getKey(), each.getValue(), lead);
      best = best == null || next.z() > best.z() ? next : best;
    }
    return Objects.requireNonNull(best);
  }

  private static Resultant resultant(double hz, List<Trial> trials, Lead lead) {
    double sumRe = 0;
    double sumIm = 0;
    int count = 0;
    for (Trial trial : trials) {
      double re = trial.part(lead, 0);
      double im = trial.part(lead, 1);
      double length = Math.sqrt(re * re + im * im);
      if (length > 0) {
        sumRe += re / length;
        sumIm += im / length;
        count++;
      }
    }
    return new Resultant(hz, count, sumRe / Math.max(1, count), sumIm / Math.max(1, count));
  }
}
