package dev.phaselock.cli.record;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.archive.internal.BlockListWriter;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.jobs.intake.RepeatFilter.Fate;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.TopicSchema;
import dev.phaselock.schemas.avro.JobConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides where in the archive each block and each result goes. */
final class Archive {
  static final String RESULTS = "derivatives/phaselock";
  static final String REFUSED = "sourcedata/refused";
  static final String OVERFLOW = "sourcedata/overflow";

  private static final String FORMAT = Journal.FOLDER + "/format";

  private final Journal journal;
  private final Duration roll;
  private final RecordLog log;
  private final Recordings recordings;
  private final Recordings refused;
  private final AvroSeries overflow;
  private final Map<String, AvroSeries> results = new HashMap<>();
  private final Set<String> texts = new HashSet<>();
  private final BlockCodec codec = new BlockCodec();

  Archive(Journal journal, Duration roll, RecordLog log) throws IOException {
    this.journal = journal;
    this.roll = roll;
    this.log = log;
    recordings = new Recordings(new RecordingWriter.Target(journal, "", roll, new PartLimit()));
    refused =
        new Recordings(new RecordingWriter.Target(journal, REFUSED + "/", roll, new PartLimit()));
    overflow = new AvroSeries(journal, OVERFLOW, Topic.SAMPLES.definition(), roll);
    Bids.create(journal, FORMAT, BlockListWriter.VERSION + "\n");
    Bids.describeDataset(journal);
  }

  /** Refuses to add to an archive of another format. */
  static void checkFormat(Path root) throws IOException {
    String format =
        Files.exists(root.resolve(FORMAT)) ? Files.readString(root.resolve(FORMAT)) : "";
    if (!format.isBlank() && !format.strip().equals(Integer.toString(BlockListWriter.VERSION))) {
      throw new InputException(
          "%s: the archive has format %s, and this Phaselock writes format %d; upgrade it, or choose another folder"
              .formatted(root, ForeignText.printable(format.strip()), BlockListWriter.VERSION));
    }
  }

  /** Samples that the job refuses are kept too, apart from the recording that they collide with. */
  void add(Block block, long sentMs) throws IOException {
    Fate fate = recordings.add(block, sentMs);
    if (fate == Fate.CONFLICTING) {
      log.tellRarely(
          "conflict",
          "warning: the blocks of %s conflict with what has come before; they are archived in %s"
              .formatted(sender(block), REFUSED));
    }
    if (isDropped(fate)) {
      String name = Recordings.extended(block.header().recording(), block.header().publisher());
      fate = refused.add(Recordings.renamed(block, name), sentMs);
    }
    if (fate == null || isDropped(fate)) {
      log.tellRarely(
          "overflow",
          "warning: too many small or conflicting recordings, such as that of %s; their blocks are archived in %s"
              .formatted(sender(block), OVERFLOW));
      overflow.add(codec.encode(block), "");
    }
  }

  private static boolean isDropped(@Nullable Fate fate) {
    return fate == Fate.CONFLICTING || fate == Fate.REFUSED;
  }

  private static String sender(Block block) {
    Block.Header header = block.header();
    return "publisher %s for %s/%s"
        .formatted(header.publisher(), header.subject(), header.recording());
  }

  /** Takes a result in the encoding of its topic's present schema. */
  void add(TopicSchema<?> topic, byte[] record, String configuration) throws IOException {
    results
        .computeIfAbsent(
            topic.label(), label -> new AvroSeries(journal, RESULTS + "/" + label, topic, roll))
        .add(record, configuration);
  }

  /** Puts a configuration where {@code run -c} can read it. */
  void addText(JobConfiguration configuration) throws IOException {
    String name = Bids.label(configuration.getId()) + ".yaml";
    if (texts.add(name)) {
      String folder = RESULTS + "/" + ArchivedResults.CONFIGURATIONS.label();
      Bids.create(journal, folder + "/" + name, configuration.getText());
    }
  }

  /** Hands all that has been added to the journal. */
  void flush() throws IOException {
    recordings.flush();
    refused.flush();
    overflow.flush();
    for (AvroSeries series : results.values()) {
      series.flush();
    }
  }
}
