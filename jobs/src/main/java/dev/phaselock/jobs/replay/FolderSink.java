package dev.phaselock.jobs.replay;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultFolder;
import dev.phaselock.jobs.output.ResultWriter;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/**
 * Writes each recording's files as soon as it ends.
 *
 * @param observer sees every result, on the tasks' threads
 * @param continuing each subject and recording with results after its end, whose files wait for the
 *     end of the input
 */
public record FolderSink(
    ResultFolder folder, Local<? extends Consumer<Result>> observer, Set<List<String>> continuing)
    implements Sink<Result> {
  public FolderSink(ResultFolder folder, Local<? extends Consumer<Result>> observer) {
    this(folder, observer, Set.of());
  }

  @Override
  public SinkWriter<Result> createWriter(WriterInitContext context) {
    ResultWriter writer = new ResultWriter(folder);
    Consumer<Result> seen = observer.get();
    return new SinkWriter<>() {
      @Override
      public void write(Result result, Context unused) {
        writer.add(result);
        if (result.last()
            && !continuing.contains(List.of(result.owner().name(), result.owner().recording()))) {
          writer.finish(result.owner());
        }
        seen.accept(result);
      }

      @Override
      public void flush(boolean endOfInput) {
        if (endOfInput) {
          writer.finishAll();
        }
      }

      @Override
      public void close() {}
    };
  }
}
