package example;

import dev.phaselock.api.Analysis;
import dev.phaselock.api.Phaselock;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.schemas.Block;
import java.nio.file.Path;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.PrintSink;

/** A Flink job of your own: prints the phase, the locking and the events of recordings as JSON. */
public final class PhaseJob {
  private PhaseJob() {}

  /** Takes a configuration, and a file or a folder of recordings. */
  public static void main(String[] args) throws Exception {
    // Outside a cluster, Flink starts one of its own, which should not listen to the network.
    Configuration local =
        new Configuration()
            .set(RestOptions.BIND_ADDRESS, "127.0.0.1")
            .set(JobManagerOptions.BIND_HOST, "127.0.0.1")
            .set(TaskManagerOptions.BIND_HOST, "127.0.0.1");
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment(local);
    build(env, Path.of(args[0]), Path.of(args[1]), new PrintSink<>());
    env.execute("phase");
  }

  public static void build(
      StreamExecutionEnvironment env, Path yaml, Path recordings, Sink<String> sink) {
    DataStream<Block> blocks = Phaselock.files(env, recordings);
    Analysis analysis = Phaselock.analyze(blocks, Config.read(yaml));

    json(analysis.phase()).sinkTo(sink);
    json(analysis.plv()).sinkTo(sink);
    json(analysis.interPlv()).sinkTo(sink);
    json(analysis.events()).sinkTo(sink);
  }

  private static <R extends SpecificRecord> DataStream<String> json(DataStream<R> records) {
    return records.map(Object::toString, Types.STRING);
  }
}
