package dev.phaselock.api;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Picks the results of one kind, and decodes them. */
final class ResultDecoder<R extends SpecificRecord> implements FlatMapFunction<Result, R> {
  private static final long serialVersionUID = 1L;

  private final Class<R> records;
  private transient @Nullable RecordCodec codec;

  ResultDecoder(Class<R> records) {
    this.records = records;
  }

  @Override
  public void flatMap(Result result, Collector<R> out) throws MalformedRecordException {
    ResultType<R> wanted = ResultTypes.of(records);
    if (result.type().equals(wanted)) {
      codec = codec == null ? new RecordCodec() : codec;
      out.collect(codec.decode(result.value(), wanted.topic().newRecord()));
    }
  }
}
