package dev.phaselock.jobs.graph;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.Test;

class EmbeddedFlinkTest {
  @Test
  void aMachineWithFiftyCoresHasTheBuffersForAShuffle() throws Exception {
    try (EmbeddedFlink flink = new EmbeddedFlink(50, new Configuration())) {
      StreamExecutionEnvironment env = flink.environment();
      env.fromSequence(0, 999).keyBy(n -> n, Types.LONG).sinkTo(new DiscardingSink<>());
      JobID job = flink.submit(env);
      flink.await(job);
      assertThat(flink.cluster().getJobStatus(job).get()).isEqualTo(JobStatus.FINISHED);
    }
  }
}
