#!/usr/bin/env bash
# Starts the job from the newest checkpoint or savepoint under /state. Without high availability,
# a JobManager that is started again does not look there by itself.
#
# With --reset-state, no earlier state is resumed, now or later. A container that restarts gets the
# same arguments again, so the flag acts once, until the arguments or a file among them change.
set -euo pipefail

state=${PHASELOCK_STATE:-/state}
reset_time=$state/reset-time
reset_command=$state/reset-command

reset=false
args=()
for arg in "$@"; do
  if [ "$arg" = --reset-state ]; then reset=true; else args+=("$arg"); fi
done

if $reset; then
  command=$(for arg in "$@"; do echo "$arg" && if [ -f "$arg" ]; then cat "$arg"; fi; done | cksum)
  if [ -f "$reset_command" ] && [ "$(cat "$reset_command")" = "$command" ]; then
    echo "The state was already reset for this command; remove --reset-state from it." >&2
  else
    touch "$reset_time"
    echo "$command" >"$reset_command"
  fi
else
  rm -f "$reset_command"
fi

since=()
if [ -f "$reset_time" ]; then since=(-newer "$reset_time"); fi
newest=$(find "$state" -name _metadata "${since[@]}" -printf '%T@ %h\n' | sort -n | tail -n 1 | cut -d ' ' -f 2-)
# Until a checkpoint follows the reset, the job must still skip what the one before it had read.
if [ -z "$newest" ] && [ -f "$reset_time" ]; then args+=(--reset-state); fi

# Without the --, Flink takes -c and --config for its own --configDir.
exec "${FLINK_ENTRYPOINT:-/docker-entrypoint.sh}" standalone-job \
  --job-classname dev.phaselock.cli.job.ClusterJob \
  ${newest:+--fromSavepoint "file://$newest"} -- "${args[@]}"
