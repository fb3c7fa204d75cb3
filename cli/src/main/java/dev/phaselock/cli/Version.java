package dev.phaselock.cli;

import dev.phaselock.bridge.internal.BuildVersion;
import picocli.CommandLine.IVersionProvider;

/** The version of this build. */
public final class Version implements IVersionProvider {
  public static String number() {
    return BuildVersion.number();
  }

  @Override
  public String[] getVersion() {
    return new String[] {"phaselock " + number()};
  }
}
