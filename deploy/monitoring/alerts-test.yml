# Each alert is quiet while the job is healthy, and fires once it is not.
rule_files: [alerts.yml]

tests:
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_phaselock_samples{job_name="phaselock_eeg"}
        values: 0+100x4 stale
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="phaselock_eeg"}
        values: 0+12x4 48x20
      - series: flink_jobmanager_job_numRestarts{job_name="phaselock_eeg"}
        values: 0x4 1+1x20
      - series: flink_taskmanager_job_task_operator_phaselock_kafkaReachable{job_name="phaselock_eeg"}
        values: 1x4 0x20
      - series: flink_taskmanager_job_task_operator_phaselock_lostRecords{job_name="phaselock_eeg"}
        values: 0x4 7x20
      - series: flink_taskmanager_job_task_operator_phaselock_backlogMs{job_name="phaselock_eeg"}
        values: 6000x4 90000x20
      - series: flink_taskmanager_job_task_operator_phaselock_delayMs{job_name="phaselock_eeg"}
        values: 20x4 9000x20
      - series: flink_taskmanager_job_task_operator_phaselock_stalledSubjects{job_name="phaselock_eeg"}
        values: 0x4 1x20
      - series: flink_taskmanager_job_task_operator_phaselock_gaps{job_name="phaselock_eeg"}
        values: 2x9 3x20
      - series: flink_taskmanager_job_task_operator_phaselock_errors{job_name="phaselock_eeg"}
        values: 2x9 3x20
      - series: flink_taskmanager_job_task_operator_phaselock_deadLetters{job_name="phaselock_eeg"}
        values: 2x9 3x20
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 14m
        exp_samples:
          - {value: 1, labels: '{alertname="PhaselockJobDown"}'}
          - {value: 1, labels: '{alertname="PhaselockCheckpointsStopped"}'}
          - {value: 1, labels: '{alertname="PhaselockRestarting"}'}
          - {value: 1, labels: '{alertname="PhaselockKafkaUnreachable"}'}
          - {value: 1, labels: '{alertname="PhaselockInputLost"}'}
          - {value: 1, labels: '{alertname="PhaselockBacklog"}'}
          - {value: 1, labels: '{alertname="PhaselockDelay"}'}
          - {value: 1, labels: '{alertname="PhaselockSubjectStalled"}'}
          - {value: 1, labels: '{alertname="PhaselockGaps"}'}
          - {value: 1, labels: '{alertname="PhaselockErrors"}'}
          - {value: 1, labels: '{alertname="PhaselockDeadLetters"}'}

  # The same rules on the /metrics of up or job.
  - interval: 1m
    input_series:
      - series: phaselock_samples_total{job_name="lab"}
        values: 0+100x20
      - series: phaselock_checkpoints_total{job_name="lab"}
        values: 0+12x4 48x20
      - series: phaselock_backlog_seconds{job_name="lab"}
        values: 6x4 90x20
      - series: phaselock_truncations_total{job_name="lab"}
        values: 0x4 1x20
      - series: phaselock_alert_active{job_name="lab",alert="uncoupled",subject="alice"}
        values: _x5 1x20
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 14m
        exp_samples:
          - {value: 1, labels: '{alertname="PhaselockCheckpointsStopped"}'}
          - {value: 1, labels: '{alertname="PhaselockBacklog"}'}
          - {value: 1, labels: '{alertname="PhaselockLogTruncated"}'}
          - {value: 1, labels: '{alertname="PhaselockAlert"}'}
