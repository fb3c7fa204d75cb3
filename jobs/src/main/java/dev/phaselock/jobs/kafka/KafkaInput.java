package dev.phaselock.jobs.kafka;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.graph.Input;
import dev.phaselock.jobs.graph.InputWatch;
import dev.phaselock.jobs.graph.ValueType;
import dev.phaselock.schemas.Topic;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The samples topic, from its earliest offset unless there is state.
 *
 * @param bounded whether to stop at the topic's present end
 * @param oneTask whether the job can never have more than one task, so that no shuffle is needed
 */
public record KafkaInput(KafkaSettings kafka, boolean bounded, boolean oneTask) implements Input {
  /** The consumer group under which checkpoints publish the job's progress. */
  public static String group(KafkaSettings kafka) {
    return kafka
        .client()
        .getProperty(ConsumerConfig.GROUP_ID_CONFIG, kafka.topicPrefix() + ".phaselock-job");
  }

  @Override
  public KeyedStream<Inbound, String> open(StreamExecutionEnvironment env) {
    KafkaSourceBuilder<Inbound> source =
        KafkaSource.<Inbound>builder()
            .setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed")
            .setProperty(ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1")
            .setProperties(kafka.client())
            .setGroupId(group(kafka))
            .setTopics(kafka.name(Topic.SAMPLES))
            .setStartingOffsets(OffsetsInitializer.earliest())
            .setDeserializer(new Unopened());
    if (bounded) {
      source.setBounded(OffsetsInitializer.latest());
    }
    DataStream<Inbound> blocks =
        env.fromSource(source.build(), WatermarkStrategy.noWatermarks(), "samples").uid("samples");
    return oneTask
        ? DataStreamUtils.reinterpretAsKeyedStream(blocks, Inbound::key, Types.STRING)
        : blocks.keyBy(Inbound::key, Types.STRING);
  }

  @Override
  public InputWatch.Starter watch() {
    KafkaSettings settings = kafka;
    return bounded ? InputWatch.Stopped::new : () -> new KafkaWatch(settings);
  }

  private static final class Unopened implements KafkaRecordDeserializationSchema<Inbound> {
    private static final long serialVersionUID = 1L;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Inbound> out) {
      Inbound.Origin origin =
          new Inbound.Origin(record.topic(), record.partition(), record.offset());
      out.collect(
          Inbound.Raw.of(origin, record.key(), ResultTopics.fingerprint(record), record.value()));
    }

    @Override
    public TypeInformation<Inbound> getProducedType() {
      return ValueType.INBOUND;
    }
  }
}
