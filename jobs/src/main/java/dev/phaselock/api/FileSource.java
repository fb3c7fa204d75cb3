package dev.phaselock.api;

import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.graph.internal.CircleKeys;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.replay.internal.ReplayUnit;
import dev.phaselock.jobs.stage.Setup;
import java.util.List;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Reads recordings, with a group's members in step. Its checkpoints hold how far each has been
 * read.
 */
record FileSource(List<RecordingFile> files, Config config)
    implements Source<Inbound, FileSplit, List<FileSplit>> {
  @Override
  public Boundedness getBoundedness() {
    return Boundedness.BOUNDED;
  }

  @Override
  public SourceReader<Inbound, FileSplit> createReader(SourceReaderContext context) {
    Setup setup = config.parse();
    return new FileSplitReader(
        context, ReplayUnit.of(files, setup), new CircleKeys(GroupsFeature.roster(setup)));
  }

  @Override
  public SplitEnumerator<FileSplit, List<FileSplit>> createEnumerator(
      SplitEnumeratorContext<FileSplit> context) {
    return new FileEnumerator(
        context,
        ReplayUnit.of(files, config.parse()).stream()
            .map(unit -> new FileSplit(FileSplit.idOf(unit), 0))
            .toList());
  }

  @Override
  public SplitEnumerator<FileSplit, List<FileSplit>> restoreEnumerator(
      SplitEnumeratorContext<FileSplit> context, List<FileSplit> waiting) {
    return new FileEnumerator(context, waiting);
  }

  @Override
  public SimpleVersionedSerializer<FileSplit> getSplitSerializer() {
    return new FileSplit.Serializer();
  }

  @Override
  public SimpleVersionedSerializer<List<FileSplit>> getEnumeratorCheckpointSerializer() {
    return new FileEnumerator.Serializer();
  }
}
