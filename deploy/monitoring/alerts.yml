# Alerts on the metrics of Flink's Prometheus reporter. Test: promtool test rules alerts-test.yml
groups:
  - name: phaselock
    rules:
      - alert: PhaselockJobDown
        expr: absent(flink_taskmanager_job_task_operator_phaselock_samples)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No task of the job is running. Samples wait in Kafka for as long as its retention.

      - alert: PhaselockCheckpointsStopped
        expr: max by (job_name) (changes(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name=~"phaselock.*"}[6m])) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No checkpoint has completed for 6 minutes. Exactly-once transactions time out after 15.

      - alert: PhaselockRestarting
        expr: max by (job_name) (increase(flink_jobmanager_job_numRestarts{job_name=~"phaselock.*"}[15m])) > 3
        labels: {severity: warning}
        annotations:
          summary: The job keeps restarting. The Exceptions page of Flink says why.

      - alert: PhaselockKafkaUnreachable
        expr: min by (job_name) (flink_taskmanager_job_task_operator_phaselock_kafkaReachable) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The job cannot reach Kafka.

      - alert: PhaselockInputLost
        expr: sum by (job_name) (flink_taskmanager_job_task_operator_phaselock_lostRecords) > 0
        labels: {severity: critical}
        annotations:
          summary: Kafka deleted samples before the job had read them. The dead-letter topic has the offsets.

      - alert: PhaselockBacklog
        expr: max by (job_name) (flink_taskmanager_job_task_operator_phaselock_backlogMs) > 60000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The job is over a minute behind the samples topic. Give it more tasks.

      # A replayed file carries the time at which it was recorded, so old samples are left out.
      - alert: PhaselockDelay
        expr: max by (job_name) (flink_taskmanager_job_task_operator_phaselock_delayMs < 3600000) > 5000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Samples are over 5 s old when they are processed. Check the bridges and their clocks.

      - alert: PhaselockSubjectStalled
        expr: sum by (job_name) (flink_taskmanager_job_task_operator_phaselock_stalledSubjects) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A subject has stopped sending samples. The stalled event names it.

      - alert: PhaselockGaps
        expr: sum by (job_name) (increase(flink_taskmanager_job_task_operator_phaselock_gaps[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Samples are missing from a recording. The gap event names it.

      - alert: PhaselockErrors
        expr: sum by (job_name) (increase(flink_taskmanager_job_task_operator_phaselock_errors[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A recording lacks some of its results. The error event says why.

      - alert: PhaselockDeadLetters
        expr: sum by (job_name) (increase(flink_taskmanager_job_task_operator_phaselock_deadLetters[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Records of the samples topic could not be used. The dead-letter topic says why.
