package dev.phaselock.api;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.graph.internal.CircleKeys;
import dev.phaselock.jobs.replay.internal.ReplayUnit;
import dev.phaselock.schemas.Block;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.core.io.InputStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads its splits one after another, and asks for the next when it has none left. */
final class FileSplitReader implements SourceReader<Inbound, FileSplit> {
  private static final Logger LOG = LoggerFactory.getLogger(FileSplitReader.class);

  private final SourceReaderContext context;
  private final Map<String, ReplayUnit> units = new HashMap<>();
  private final CircleKeys keys;

  /** The first is being read. */
  private final ArrayDeque<FileSplit> splits = new ArrayDeque<>();

  private final List<String> failures = new ArrayList<>();
  private CompletableFuture<Void> available = new CompletableFuture<>();
  private @Nullable BlockSource source;
  private long blocksRead;
  private boolean requested;
  private boolean noMoreSplits;

  FileSplitReader(SourceReaderContext context, List<ReplayUnit> units, CircleKeys keys) {
    this.context = context;
    this.keys = keys;
    units.forEach(unit -> this.units.put(FileSplit.idOf(unit), unit));
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Inbound> output) {
    FileSplit split = splits.peek();
    if (split == null) {
      return noMoreSplits ? InputStatus.END_OF_INPUT : request();
    }
    ReplayUnit unit = units.get(split.splitId());
    if (unit == null) {
      throw new InputException(
          "the saved state was reading a recording of subject %s that is no longer among the files; put it back"
              .formatted(Inbound.subjectOf(split.splitId())));
    }
    if (source == null) {
      source = unit.open(0, failures::add);
    }
    Block block = source.next();
    // After a restore, the blocks that the checkpoint covers are passed over, one in each call.
    boolean isNew = ++blocksRead > split.blocksRead();
    for (String reason : isNew ? failures : List.<String>of()) {
      LOG.error("A file was left out: {}", reason);
      output.collect(new Inbound.Unreadable(unit.files().get(0).path(), reason));
    }
    failures.clear();
    if (block == null) {
      close();
      splits.remove();
    } else if (isNew) {
      output.collect(keys.map(Inbound.Decoded.of(block)));
    }
    return InputStatus.MORE_AVAILABLE;
  }

  private InputStatus request() {
    if (!requested) {
      requested = true;
      available = new CompletableFuture<>();
      context.sendSplitRequest();
    }
    return InputStatus.NOTHING_AVAILABLE;
  }

  @Override
  public List<FileSplit> snapshotState(long checkpoint) {
    List<FileSplit> state = new ArrayList<>(splits);
    if (!state.isEmpty()) {
      state.set(
          0,
          new FileSplit(state.get(0).splitId(), Math.max(blocksRead, state.get(0).blocksRead())));
    }
    return state;
  }

  @Override
  public void addSplits(List<FileSplit> added) {
    splits.addAll(added);
    requested = false;
    available.complete(null);
  }

  @Override
  public void notifyNoMoreSplits() {
    noMoreSplits = true;
    available.complete(null);
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return available;
  }

  @Override
  public void start() {}

  @Override
  public void close() {
    if (source != null) {
      source.close();
    }
    source = null;
    blocksRead = 0;
  }
}
