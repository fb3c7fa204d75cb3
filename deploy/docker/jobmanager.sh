#!/usr/bin/env bash
# Starts the job from the newest checkpoint or savepoint under /state. Without high availability,
# a JobManager that is started again does not look there by itself.
set -euo pipefail

newest=$(find /state -name _metadata -printf '%T@ %h\n' | sort -n | tail -n 1 | cut -d ' ' -f 2-)
exec /docker-entrypoint.sh standalone-job --job-classname dev.phaselock.cli.job.ClusterJob \
  ${newest:+--fromSavepoint "file://$newest"} "$@"
