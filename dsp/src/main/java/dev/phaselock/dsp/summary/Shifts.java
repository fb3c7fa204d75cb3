package dev.phaselock.dsp.summary;

import java.util.ArrayList;
import java.util.List;

/**
 * The surrogates of a batch of windows. Each sets every window's first leads against the second
 * leads of the window so many places later, going round at the end, so that it uses the same
 * signals as the true pairing does. Where a few long windows allow too few such shifts, the rows
 * within a window are rotated as well.
 *
 * @param shifts how many pairings of windows there are, with the true one
 * @param rotations how many rotations there are for each, with that by 0
 */
record Shifts(List<HeldWindow> windows, int shifts, int rotations) {
  /** The pairings that a full batch allows. */
  static final int WANTED = 24;

  static Shifts of(List<HeldWindow> windows, double leastShift) {
    Shifts whole = new Shifts(windows, fitting(windows, leastShift), 1);
    // With an overlap, a rotation could bring simultaneous rows together again.
    List<HeldWindow> apart = withoutOverlap(windows);
    int shifts = fitting(apart, leastShift);
    double length = apart.stream().mapToLong(HeldWindow::length).average().orElseThrow();
    int rotations = Math.max(1, Math.min((int) (length / leastShift), WANTED / shifts));
    return shifts * rotations > 1.5 * whole.shifts ? new Shifts(apart, shifts, rotations) : whole;
  }

  /** How many shifts fit around these windows, if no two may be nearer than {@code leastShift}. */
  static int fitting(List<HeldWindow> windows, double leastShift) {
    if (windows.size() < 2) {
      return 1;
    }
    double span = 0;
    for (int i = 1; i < windows.size(); i++) {
      span +=
          Math.min(leastShift, (double) Math.abs(windows.get(i).end() - windows.get(i - 1).end()));
    }
    return (int) Math.max(1, span / leastShift * windows.size() / (windows.size() - 1) + 1e-6);
  }

  private static List<HeldWindow> withoutOverlap(List<HeldWindow> windows) {
    List<HeldWindow> apart = new ArrayList<>(windows.subList(0, 1));
    for (HeldWindow window : windows) {
      HeldWindow last = apart.get(apart.size() - 1);
      if (window.start() >= last.end() || window.end() <= last.start()) {
        apart.add(window);
      }
    }
    return apart;
  }

  /** The pairings. Number 0 is the true one. */
  int count() {
    return shifts * rotations;
  }

  /** The window whose second leads meet the first leads of this one. */
  int partner(int pairing, int window) {
    int shift = pairing / rotations;
    int places = (int) Math.round((double) shift * windows.size() / shifts);
    return (window + places) % windows.size();
  }

  int firstRow(int pairing, HeldWindow partner) {
    return (int) ((long) (pairing % rotations) * partner.rows().count() / rotations);
  }

  /** A window that shares half of its rows with each neighbour counts as about two thirds. */
  double independentShare() {
    return withoutOverlap(windows).size() < 0.75 * windows.size() ? 2.0 / 3 : 1;
  }
}
