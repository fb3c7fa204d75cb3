package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Flicker;
import dev.phaselock.dsp.ssvep.Method;
import dev.phaselock.dsp.ssvep.Methods;
import dev.phaselock.dsp.ssvep.Target;
import dev.phaselock.dsp.ssvep.TfskCode;
import dev.phaselock.dsp.ssvep.Tuning;
import dev.phaselock.jobs.stage.Frequencies;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the {@code decode} section. */
public final class Paradigms {
  private static final int MOST_TARGETS = 256;
  private static final int MOST_BITS = 16;
  private static final Duration LONGEST_LATENCY = Duration.ofSeconds(10);
  private static final Duration LONGEST_WINDOW = Duration.ofSeconds(60);
  private static final Duration SHORTEST_WINDOW = Duration.ofMillis(100);

  private Paradigms() {}

  /** The same trials with another method and window, as flags or a file give them. */
  public static Paradigm.Trials varied(Paradigm.Trials trials, Setting method, Setting window) {
    Method chosen = method.or(trials.method(), given -> method(given, trials.targets()));
    Rules.conflict(trials.rule(), chosen)
        .ifPresent(
            conflict -> {
              throw method.error("is " + chosen.name() + ", which " + conflict);
            });
    return new Paradigm.Trials(
        chosen,
        trials.targets(),
        trials.latency(),
        window.or(trials.window(), given -> window(given, trials.frequenciesHz())),
        trials.tuning(),
        trials.rule());
  }

  static Paradigm parse(Setting section) {
    section.allowing(
        "method",
        "latency",
        "window",
        "targets",
        "markers",
        "frequencies",
        "bit",
        "harmonics",
        "spatial",
        "equal-spacing",
        "refresh",
        "feedback",
        "no-target",
        "confidence",
        "hop");
    List<Setting> targets = section.get("targets").items();
    if (targets.size() < 2 || targets.size() > MOST_TARGETS) {
      throw section.get("targets").error("must list from 2 to " + MOST_TARGETS + " targets");
    }
    requireDistinct(targets, "id", target -> Labels.plain(target.get("id").text()));
    Duration latency = section.get("latency").or(Duration.ofMillis(140), Setting::duration);
    if (latency.compareTo(LONGEST_LATENCY) > 0) {
      throw section.get("latency").error("must be at most 10s; 140ms is usual");
    }
    Setting method = section.get("method");
    boolean automatic = !method.isPresent() || method.is("auto");
    return method.is(Paradigm.Words.METHOD) || (automatic && targets.get(0).get("code").isPresent())
        ? words(section, targets, latency)
        : trials(section, targets, latency);
  }

  private static Paradigm.Trials trials(Setting section, List<Setting> items, Duration latency) {
    if (section.get("bit").isPresent() || items.get(0).get("code").isPresent()) {
      throw section.get("method").error("must be tfsk for 'bit' and for targets with a code");
    }
    boolean paired =
        section.get("frequencies").isPresent() || items.get(0).get("phases").isPresent();
    List<Double> pairHz = paired ? frequencies(section, 2, "such as [120/11, 12]") : List.of();
    Function<Setting, Target> read = item -> paired ? pair(item, pairHz) : single(item);
    List<Target> targets = items.stream().map(read).toList();
    requireDistinct(
        items,
        paired ? "phase difference" : "frequency and phase",
        item -> signature(read.apply(item).flickers()));
    Method auto = Methods.named("auto").orElseThrow();
    Paradigm.Trials defaults =
        new Paradigm.Trials(
            auto,
            targets,
            latency,
            Duration.ofSeconds(1),
            tuning(section),
            Rules.parse(section, targets));
    return varied(defaults, section.get("method"), section.get("window"));
  }

  private static Target single(Setting item) {
    item.allowing("id", "frequency", "phase");
    Setting frequency = item.get("frequency");
    if (frequency.positive() < 1) {
      throw frequency.error(
          "is " + frequency.text() + "; a steady-state response needs 1 Hz or more");
    }
    double phaseRad = Math.toRadians(item.get("phase").or(0.0, Setting::number));
    return new Target(item.get("id").text(), List.of(new Flicker(frequency.positive(), phaseRad)));
  }

  private static Target pair(Setting item, List<Double> pairHz) {
    List<Setting> phases = item.allowing("id", "phases").get("phases").items();
    if (phases.size() != 2) {
      throw item.get("phases").error("must hold one phase for each of the two frequencies");
    }
    return new Target(
        item.get("id").text(),
        IntStream.range(0, 2)
            .mapToObj(i -> new Flicker(pairHz.get(i), Math.toRadians(phases.get(i).number())))
            .toList());
  }

  /** What a decoder sees of a target. */
  private static String signature(List<Flicker> flickers) {
    double phaseRad =
        flickers.get(0).phaseRad() - (flickers.size() > 1 ? flickers.get(1).phaseRad() : 0);
    return flickers.get(0).frequencyHz()
        + " "
        + Math.floorMod(Math.round(Math.toDegrees(phaseRad) * 1000), 360_000);
  }

  private static Method method(Setting name, List<Target> targets) {
    if (name.is(Paradigm.Words.METHOD)) {
      throw name.error("is tfsk, which needs targets with a code");
    }
    String known = Methods.ALL.stream().map(Method::name).collect(Collectors.joining(", "));
    Method method =
        Methods.named(name.text())
            .orElseThrow(
                () -> name.error("is '" + name.text() + "'; choose from " + known + ", tfsk"));
    method
        .requirement(targets)
        .ifPresent(
            need -> {
              throw name.error("is " + method.name() + ", which needs " + need);
            });
    return method;
  }

  private static Duration window(Setting setting, List<Double> frequenciesHz) {
    Duration window = setting.durationUpTo(LONGEST_WINDOW);
    double lowestHz = frequenciesHz.stream().min(Double::compare).orElseThrow();
    if (window.compareTo(SHORTEST_WINDOW) < 0 || SampleClock.seconds(window) * lowestHz < 1) {
      throw setting.error(
          "is %s; it must hold at least 100ms, and one cycle of %s Hz"
              .formatted(setting.text(), Numbers.plain(lowestHz)));
    }
    return window;
  }

  private static Tuning tuning(Setting section) {
    Tuning usual = Tuning.DEFAULT;
    double feedback = section.get("feedback").or(usual.feedback(), Setting::positive);
    if (feedback >= 1) {
      throw section.get("feedback").error("must be below 1, such as 0.98");
    }
    return new Tuning(
        section.get("harmonics").or(usual.harmonics(), given -> given.integer(1, 10)),
        section.get("spatial").or(usual.spatial(), given -> given.choice(Tuning.Spatial.class)),
        section.get("equal-spacing").or(usual.equalSpacing(), Setting::flag),
        section.get("refresh").or(usual.refreshHz(), Paradigms::refreshHz),
        feedback);
  }

  /** A display's frame rate. */
  public static double refreshHz(Setting setting) {
    if (setting.positive() < 1 || setting.positive() > 10_000) {
      throw setting.error(
          "is " + setting.text() + "; give from 1 to 10000 frames a second, such as 60");
    }
    return setting.positive();
  }

  private static Paradigm.Words words(Setting section, List<Setting> items, Duration latency) {
    for (String key : Rules.KEYS) {
      if (section.get(key).isPresent()) {
        throw section.get(key).error("does not go with tfsk, which finds its own words; remove it");
      }
    }
    List<Double> carriersHz =
        frequencies(section, 3, "for 0, 1 and the separator, such as [7, 11, 15]");
    int bits = items.get(0).get("code").text().length();
    for (Setting item : items) {
      Setting word = item.allowing("id", "code").get("code");
      if (!word.text().matches("[01]{1," + MOST_BITS + "}") || word.text().length() != bits) {
        throw word.error(
            "is '%s'; give 1 to %d digits 0 and 1, as many for every target"
                .formatted(word.text(), MOST_BITS));
      }
    }
    requireDistinct(items, "code", item -> item.get("code").text());
    TfskCode code =
        new TfskCode(
            carriersHz,
            section.get("bit").or(Duration.ofSeconds(1), bit -> bit.durationUpTo(LONGEST_WINDOW)),
            items.stream().map(item -> item.get("code").text()).toList());
    // The noise is measured halfway between carriers, which a bit must resolve from them.
    if (code.bitS() * code.spacingHz() < 2 - 1e-9) {
      throw section
          .get("bit")
          .error(
              "must be at least %ss for carriers %s Hz apart; lengthen it, or spread them"
                  .formatted(Numbers.plain(2 / code.spacingHz()), Numbers.plain(code.spacingHz())));
    }
    return new Paradigm.Words(
        items.stream().map(item -> item.get("id").text()).toList(), code, latency);
  }

  private static List<Double> frequencies(Setting section, int count, String example) {
    List<Double> hertz = Frequencies.parse(section.get("frequencies")).hertz();
    if (hertz.size() != count || hertz.stream().anyMatch(each -> each < 1)) {
      throw section
          .get("frequencies")
          .error("must hold " + count + " frequencies of 1 Hz or more, " + example);
    }
    return hertz;
  }

  private static void requireDistinct(
      List<Setting> targets, String what, Function<Setting, String> key) {
    Map<String, Setting> seen = new HashMap<>();
    for (Setting target : targets) {
      Setting earlier = seen.put(key.apply(target), target);
      if (earlier != null) {
        throw target.error(
            "has the same %s as the target at %s; change one".formatted(what, earlier.place()));
      }
    }
  }
}
