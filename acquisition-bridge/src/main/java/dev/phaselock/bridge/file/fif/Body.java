package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.StoredSamples;
import dev.phaselock.bridge.file.Timeline;
import java.io.IOException;

/** The samples and events of a file, which are laid out in one of two ways. */
sealed interface Body permits RawBody, EpochsBody {
  /** What a channel's stored values are multiplied by. */
  double gain(MeasurementInfo.Channel channel);

  /** Of every channel that the file describes. */
  StoredSamples samples();

  Timeline timeline() throws IOException;
}
