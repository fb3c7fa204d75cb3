package dev.phaselock.jobs.replay;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultFolder;
import dev.phaselock.jobs.output.ResultWriter;
import java.util.function.Consumer;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/**
 * Writes each recording's files as soon as it ends.
 *
 * @param observer sees every result, on the tasks' threads
 */
public record FolderSink(ResultFolder folder, Local<? extends Consumer<Result>> observer)
    implements Sink<Result> {
  @Override
  public SinkWriter<Result> createWriter(WriterInitContext context) {
    ResultWriter writer = new ResultWriter(folder);
    Consumer<Result> seen = observer.get();
    return new SinkWriter<>() {
      @Override
      public void write(Result result, Context unused) {
        writer.add(result);
        if (result.last()) {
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
