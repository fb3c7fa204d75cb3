package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Timeline;
import java.util.List;

/** Collects markers from the rows of a text file. */
interface MarkerSource {
  /** Takes the cells of the stored row, or of a line of events just before it. */
  void add(long row, List<String> cells);

  /** All samples must have been added to the timeline. */
  void addTo(Timeline timeline);
}
