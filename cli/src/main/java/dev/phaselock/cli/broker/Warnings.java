package dev.phaselock.cli.broker;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Repeats a warning once an hour, for as long as its cause lasts. */
final class Warnings {
  private static final Duration PAUSE = Duration.ofHours(1);

  private final Consumer<String> say;
  private final Map<String, Long> saidNs = new HashMap<>();

  Warnings(Consumer<String> say) {
    this.say = say;
  }

  void say(String cause, String line) {
    long nowNs = System.nanoTime();
    saidNs.values().removeIf(thenNs -> nowNs - thenNs >= PAUSE.toNanos());
    if (saidNs.putIfAbsent(cause, nowNs) == null) {
      say.accept(line);
    }
  }
}
