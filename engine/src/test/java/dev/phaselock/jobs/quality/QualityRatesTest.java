package dev.phaselock.jobs.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.groups.Group;
import dev.phaselock.jobs.groups.GroupRecords;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.MemberSpan;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Adds faults to real EEG, and prints the rates that docs/quality.md states. */
@Tag("slow")
class QualityRatesTest {
  private static final List<String> TEN_TWENTY =
      List.of("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split(" ", -1));
  private static final String ALPHA =
      """
      reference: average
      analytic: {bands: [alpha], ensemble: 1, emit: false}
      plv: {window: 4s, hop: 2s}
      """;

  /** Four runs of three subjects: the subject changes fastest. */
  private static List<Eeg> motor;

  /** Other amplifiers, each twice. */
  private static List<Eeg> others;

  private final Random random = new Random(1);

  /** What the windows of pairs of strangers show. */
  private record Tally(int settled, int spanning, double aboveChance, double plv) {}

  @BeforeAll
  static void read() {
    motor =
        IntStream.range(0, 12)
            .mapToObj(i -> "eegmmidb/S00%dR0%d.edf".formatted(1 + i % 3, 1 + i / 3))
            .map(name -> Eeg.read(name).only(TEN_TWENTY))
            .toList();
    others =
        Stream.of(
                "formats/eeglab/test_raw.set",
                "ssvep-32/sub-01_task-ssvep_run-3_eeg.bdf",
                "ssvep-muse/sub-01_run-5.csv")
            .map(Eeg::read)
            .flatMap(eeg -> Stream.of(eeg, eeg))
            .toList();
  }

  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  private String anyChannel(Eeg eeg) {
    return eeg.channels().get(random.nextInt(eeg.channels().size()));
  }

  @ParameterizedTest
  @EnumSource(Faults.Loose.class)
  void aLooseElectrodeIsNamedAndSparesTheOthers(Faults.Loose kind) {
    for (double rmsUv : new double[] {100, 200, 400, 2000}) {
      int[] named = new int[2];
      DoubleSummaryStatistics change = new DoubleSummaryStatistics();
      for (Eeg clean : Stream.concat(motor.stream(), others.stream()).toList()) {
        String loose = anyChannel(clean);
        double onsetS = random.nextInt(4) == 0 ? 0 : 5 + 30 * random.nextDouble();
        boolean withPlv = motor.contains(clean) && rmsUv >= 400;
        Findings found =
            clean
                .plus(loose, Faults.loose(kind, rmsUv, onsetS, clean.header.rateHz(), random))
                .run(withPlv ? ALPHA : "{}");
        if (found.events("noisy", loose).stream().anyMatch(e -> found.timeS(e) <= onsetS + 5)) {
          named[motor.contains(clean) ? 0 : 1]++;
        }
        if (withPlv) {
          change.accept(largestChange(found, clean, loose, onsetS));
        }
      }
      print(
          "loose %s of %.0f uV: named in 5 s in %d of 12 and %d of 6",
          kind, rmsUv, named[0], named[1]);
      if (rmsUv >= 400) {
        print("  a pair's PLV is off by up to %.3f", change.getMax());
        assertThat(named).containsExactly(12, 6);
        assertThat(change.getMax()).isLessThan(0.03);
      }
    }
  }

  /** Against the recording without that electrode, over the windows that begin after its onset. */
  private static double largestChange(Findings found, Eeg clean, String loose, double onsetS) {
    List<String> rest = TEN_TWENTY.stream().filter(name -> !name.equals(loose)).toList();
    Findings with = new Findings(160, List.copyOf(found.only(PlvWindow.class)));
    Findings without =
        new Findings(160, List.copyOf(clean.only(rest).run(ALPHA).only(PlvWindow.class)));
    double largest = 0;
    for (int i = 0; i < rest.size(); i++) {
      String a = rest.get(i);
      for (String b : rest.subList(0, i)) {
        largest =
            Math.max(largest, Math.abs(with.plv(a, b, onsetS + 4) - without.plv(a, b, onsetS + 4)));
      }
    }
    return largest;
  }

  @ParameterizedTest
  @CsvSource({"pop, 100", "blink, 100", "muscle, 25"})
  void briefArtefactsAreFound(String kind, double smallestUv) {
    for (double sizeUv = smallestUv; sizeUv <= 4 * smallestUv; sizeUv *= 2) {
      double inMotor = missed(motor, kind, sizeUv);
      double inOthers = missed(others, kind, sizeUv);
      print("%s of %.0f uV: %.0f%% and %.0f%% missed", kind, sizeUv, 100 * inMotor, 100 * inOthers);
      if (sizeUv == 4 * smallestUv) {
        assertThat(Math.max(inMotor, inOthers)).isLessThan(0.05);
      }
    }
  }

  private double missed(List<Eeg> recordings, String kind, double sizeUv) {
    int missed = 0;
    for (Eeg clean : recordings) {
      String channel = anyChannel(clean);
      double[] timesS =
          IntStream.range(0, 10).mapToDouble(i -> 2 + 5.5 * i + 2 * random.nextDouble()).toArray();
      Findings found = clean.plus(channel, artefacts(kind, sizeUv, timesS)).run("{}");
      for (double timeS : timesS) {
        boolean noisy = found.states(channel).get((int) timeS) == ChannelState.NOISY;
        missed += noisy || found.marks(channel, timeS + 0.01) ? 0 : 1;
      }
    }
    return missed / (10.0 * recordings.size());
  }

  private DoubleUnaryOperator artefacts(String kind, double sizeUv, double[] timesS) {
    List<DoubleUnaryOperator> faults = new ArrayList<>();
    for (double timeS : timesS) {
      faults.add(
          switch (kind) {
            case "pop" ->
                Faults.pop(
                    timeS,
                    random.nextBoolean() ? sizeUv : -sizeUv,
                    0.02 * Math.pow(50, random.nextDouble()));
            case "blink" -> Faults.blink(timeS, sizeUv, 0.25 + 0.25 * random.nextDouble());
            default -> Faults.during(timeS - 0.4, timeS + 0.4, Faults.hiss(random, sizeUv));
          });
    }
    return Faults.sum(faults);
  }

  @ParameterizedTest
  @CsvSource({"pop, 300, alpha", "pop, 5000, alpha", "blink, 300, delta", "blink, 600, delta"})
  void rejectionKeepsSharedArtefactsFromCouplingStrangers(String kind, double sizeUv, String band) {
    for (String action : List.of("flag", "reject")) {
      random.setSeed(2);
      double[] timesS = random.doubles(5, 2, 58).toArray();
      Tally tally =
          strangers(
              "quality: %s\nanalytic: {bands: [%s], ensemble: 1, emit: false}"
                  .formatted(action, band),
              band,
              artefacts(kind, sizeUv, timesS),
              timesS);
      print("%s of %.0f uV in %s, %s: %s", kind, sizeUv, band, action, tally);
      if (action.equals("reject")) {
        assertThat(tally.spanning()).isZero();
        assertThat(tally.aboveChance()).isLessThanOrEqualTo(0.08);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"50.03, 50, 500", "59.95, 60, 5000"})
  void theNotchKeepsSharedMainsFromCouplingStrangers(double hertz, int notch, double peakUv) {
    String yaml =
        "analytic: {bands: [{name: high, low: 45, high: 65}], ensemble: 1, emit: false%s}";
    String notched = yaml.formatted(", notch: " + notch);
    DoubleUnaryOperator mains = Faults.tone(hertz, peakUv);
    double raw = strangers(yaml.formatted(""), "high", mains).plv();
    double with = strangers(notched, "high", mains).plv();
    double without = strangers(yaml.formatted(""), "high", t -> 0).plv();
    print(
        "mains at %s Hz: PLV %.3f, %.3f with the notch, %.3f without mains",
        hertz, raw, with, without);
    assertThat(with).isCloseTo(without, within(0.03));
  }

  /** Pairs each recording with the same run of another subject, and gives both the same fault. */
  private static Tally strangers(
      String yaml, String band, DoubleUnaryOperator fault, double... timesS) {
    String group =
        "\ngroups: [{name: g, subjects: [a, b], band: %s, channels: %s, window: 4s, hop: 1s}]";
    Setup setup = Configs.lab(yaml + group.formatted(band, TEN_TWENTY)).parse();
    DoubleSummaryStatistics plv = new DoubleSummaryStatistics();
    int above = 0;
    int spanning = 0;
    for (int i = 0; i < motor.size(); i++) {
      Eeg a = motor.get(i).plusEverywhere(fault).of("a");
      Eeg b = motor.get(i / 3 * 3 + (i + 1) % 3).plusEverywhere(fault).of("b");
      for (InterPlvWindow window : together(setup, List.of(a, b))) {
        double startS = window.getTimeUs() / 1e6;
        boolean spans = Arrays.stream(timesS).anyMatch(t -> t >= startS && t < startS + 4);
        for (int c = 0; c < TEN_TWENTY.size(); c++) {
          if (window.getSettled().get(c) && window.getSettled().get(TEN_TWENTY.size() + c)) {
            plv.accept(window.getPlv().get(c));
            above += window.getPlv().get(c) > window.getChancePlv().get(c) ? 1 : 0;
            spanning += spans ? 1 : 0;
          }
        }
      }
    }
    int settled = (int) plv.getCount();
    return new Tally(settled, spanning, (double) above / settled, plv.getAverage());
  }

  private static List<InterPlvWindow> together(Setup setup, List<Eeg> members) {
    Group group = setup.feature(GroupsFeature.class).orElseThrow().groups().get(0);
    List<SpecificRecord> records = new ArrayList<>();
    Alignment alignment = new Alignment(group.design(), new GroupRecords(group, records::add));
    for (Eeg member : members) {
      member
          .run(setup, List.of(), List.of())
          .only(MemberSpan.class)
          .forEach(span -> group.deliver(span, alignment, 0));
    }
    alignment.finish();
    return new Findings(160, records).only(InterPlvWindow.class);
  }
}
