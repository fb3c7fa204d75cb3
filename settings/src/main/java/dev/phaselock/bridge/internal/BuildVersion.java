package dev.phaselock.bridge.internal;

import java.util.Objects;

/** The version of this build, as its jar states it. */
public final class BuildVersion {
  private BuildVersion() {}

  public static String number() {
    return Objects.requireNonNullElse(
        BuildVersion.class.getPackage().getImplementationVersion(), "unreleased");
  }
}
