package dev.phaselock.bridge.live.lsl;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ChannelKind;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Description.Counter;
import dev.phaselock.bridge.live.device.Device;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.lsl.Resolver.Offer;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The source {@code lsl:NAME}, where the name is a stream's name or its source id. */
public final class Lsl implements Device {
  /** Long enough for a second stream of the same name to answer too. */
  static final long LEAST_SEARCH_US = 1_000_000;

  private static final long LONGEST_SEARCH_US = 3_000_000;

  private final String source;
  private final String name;
  private final ReadOptions options;
  private @Nullable Offer chosen;

  public Lsl(String source, ReadOptions options) {
    this.source = source;
    this.name = source.substring(source.indexOf(':') + 1);
    this.options = options;
    if (name.isEmpty()) {
      throw new SettingsException(source + " needs a stream's name, such as lsl:g.USBamp");
    }
  }

  @Override
  public Link connect(Consumer<String> report) throws IOException {
    Liblsl lsl = Liblsl.load();
    try (Resolver resolver = new Resolver(lsl)) {
      Offer offer = find(resolver);
      double rateHz = rateHz(offer);
      Inlet inlet = new Inlet(lsl, offer);
      try {
        Link link = new LslLink(lsl, offer, inlet, describe(inlet.signals(rateHz), rateHz, report));
        chosen = offer;
        return link;
      } catch (IOException | RuntimeException e) {
        inlet.close();
        throw e;
      }
    }
  }

  private Offer find(Resolver resolver) throws IOException {
    long startUs = HostClock.steadyUs();
    while (true) {
      LockSupport.parkNanos(50_000_000);
      long elapsedUs = HostClock.steadyUs() - startUs;
      List<Offer> all = resolver.look();
      List<Offer> matches = all.stream().filter(this::isWanted).toList();
      if (elapsedUs > LEAST_SEARCH_US && !matches.isEmpty()) {
        return theOnly(matches);
      }
      if (elapsedUs > LONGEST_SEARCH_US) {
        throw new IOException(
            "there is no such stream; start its program. Streams now: "
                + (all.isEmpty() ? "none" : all));
      }
    }
  }

  /** A reconnect must not land on another subject's headset of the same name. */
  private boolean isWanted(Offer offer) {
    return offer.isCalled(name) && !offer.text() && (chosen == null || offer.isLike(chosen));
  }

  /** Some programs offer EEG and motion under one name. */
  private Offer theOnly(List<Offer> matches) {
    List<Offer> eeg = matches.stream().filter(each -> each.type().equalsIgnoreCase("EEG")).toList();
    List<Offer> best = eeg.isEmpty() ? matches : eeg;
    if (best.size() > 1) {
      throw new InputException(
          source + ": several streams match: " + best + "; name one by its source id, as lsl:ID");
    }
    return best.get(0);
  }

  private double rateHz(Offer offer) {
    Double givenHz = options.rateHz();
    double rateHz = offer.rateHz() == 0 && givenHz != null ? givenHz : offer.rateHz();
    if (!Limits.allowsRate(rateHz)) {
      throw new InputException(
          source + ": the stream states no usable rate; give --rate, or take it with --markers");
    }
    return rateHz;
  }

  Description describe(List<Signal> stated, double rateHz, Consumer<String> report) {
    boolean named = stated.stream().anyMatch(signal -> !signal.name().isEmpty());
    List<String> names =
        named
            ? stated.stream().map(Signal::name).toList()
            : Description.names(source, options.channels(), stated.size());
    List<Signal> signals = new ArrayList<>();
    boolean assumed = false;
    for (Signal signal : stated) {
      String name = names.get(signals.size());
      boolean unitless = options.units() == null && signal.unit().isEmpty();
      assumed |= unitless && ChannelKind.of(name, signal.type()) == ChannelKind.EEG;
      signals.add(new Signal(name, signal.type(), unitless ? "uV" : signal.unit(), rateHz));
    }
    if (assumed && chosen == null) {
      report.accept("the stream states no unit, so it is read as microvolts; --units changes that");
    }
    return new Description(rateHz, signals, named, Counter.TIMESTAMPS, 0);
  }
}
