package dev.phaselock.bridge.live;

/** Feeds an outlet until it is told to stop, or its recording is over. */
@FunctionalInterface
interface Source {
  void run(SourcePublisher outlet, Pace pace);
}
