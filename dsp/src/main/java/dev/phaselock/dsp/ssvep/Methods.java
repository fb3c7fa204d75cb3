package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.Optional;

/** The methods that decode trials. */
public final class Methods {
  public static final List<Method> ALL =
      List.of(
          new Auto(),
          new Projection(),
          new PhaseDifference(),
          new CombPhase(),
          new Fbcca(),
          new Etrca(),
          new Tdca());

  private Methods() {}

  public static Optional<Method> named(String name) {
    return ALL.stream().filter(method -> method.name().equalsIgnoreCase(name)).findFirst();
  }
}
