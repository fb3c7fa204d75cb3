# Alerts on the /metrics of up and job, and on Flink's Prometheus reporter.
# Test: promtool test rules alerts-test.yml
groups:
  - name: phaselock
    rules:
      # A cluster's metrics get the names that up and job use.
      - record: phaselock_samples_total
        expr: flink_taskmanager_job_task_operator_phaselock_samples
      - record: phaselock_gaps_total
        expr: flink_taskmanager_job_task_operator_phaselock_gaps
      - record: phaselock_errors_total
        expr: flink_taskmanager_job_task_operator_phaselock_errors
      - record: phaselock_dead_letters_total
        expr: flink_taskmanager_job_task_operator_phaselock_deadLetters
      - record: phaselock_lost_records_total
        expr: flink_taskmanager_job_task_operator_phaselock_lostRecords
      - record: phaselock_truncations_total
        expr: flink_taskmanager_job_task_operator_phaselock_truncations
      - record: phaselock_active_subjects
        expr: flink_taskmanager_job_task_operator_phaselock_activeSubjects
      - record: phaselock_stalled_subjects
        expr: flink_taskmanager_job_task_operator_phaselock_stalledSubjects
      - record: phaselock_delay_seconds
        expr: flink_taskmanager_job_task_operator_phaselock_delayMs / 1000
      - record: phaselock_backlog_seconds
        expr: flink_taskmanager_job_task_operator_phaselock_backlogMs / 1000
      - record: phaselock_kafka_reachable
        expr: flink_taskmanager_job_task_operator_phaselock_kafkaReachable
      - record: phaselock_checkpoints_total
        expr: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name=~"phaselock.*"}

      - alert: PhaselockJobDown
        expr: absent(phaselock_samples_total)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No task of the job is running. Samples wait in Kafka for as long as its retention.

      - alert: PhaselockCheckpointsStopped
        expr: max by (job_name) (changes(phaselock_checkpoints_total[6m])) == 0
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
        expr: min by (job_name) (phaselock_kafka_reachable) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The job cannot reach Kafka.

      - alert: PhaselockInputLost
        expr: sum by (job_name) (phaselock_lost_records_total) > 0
        labels: {severity: critical}
        annotations:
          summary: Kafka deleted samples before the job had read them. The dead-letter topic has the offsets.

      - alert: PhaselockBacklog
        expr: max by (job_name) (phaselock_backlog_seconds) > 60
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The job is over a minute behind the samples topic. Give it more tasks.

      # A replayed file carries the time at which it was recorded, so old samples are left out.
      - alert: PhaselockDelay
        expr: max by (job_name) (phaselock_delay_seconds < 3600) > 5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Samples are over 5 s old when they are processed. Check the bridges and their clocks.

      - alert: PhaselockSubjectStalled
        expr: sum by (job_name) (phaselock_stalled_subjects) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A subject has stopped sending samples. The stalled event names it.

      - alert: PhaselockGaps
        expr: sum by (job_name) (increase(phaselock_gaps_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Samples are missing from a recording. The gap event names it.

      - alert: PhaselockErrors
        expr: sum by (job_name) (increase(phaselock_errors_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A recording lacks some of its results. The error event says why.

      - alert: PhaselockDeadLetters
        expr: sum by (job_name) (increase(phaselock_dead_letters_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Records of the samples topic could not be used. The dead-letter topic says why.

      - alert: PhaselockLogTruncated
        expr: sum by (job_name) (phaselock_truncations_total) > 0
        labels: {severity: warning}
        annotations:
          summary: The samples topic has lost its tail. The truncated event says how much.

      - alert: PhaselockAlert
        expr: phaselock_alert_active > 0
        labels: {severity: warning}
        annotations:
          summary: An alert of the configuration is active. The labels name it, and its subject or group.
