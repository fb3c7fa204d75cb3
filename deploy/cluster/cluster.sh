#!/usr/bin/env bash
# A Flink cluster of separate processes on this host, from Maven artifacts. It listens on 127.0.0.1.
set -euo pipefail

usage() {
  cat >&2 <<'END'
Usage: cluster.sh start DIR [N]      a JobManager and N TaskManagers (default: 2), of one slot each
       cluster.sh add DIR            one more TaskManager
       cluster.sh flink DIR ARGS...  Flink's own command: run, list, stop, savepoint, cancel
       cluster.sh stop DIR

DIR holds the libraries, config.yaml, logs, process ids, checkpoints and savepoints.
start reads REST_PORT (8081), RPC_PORT (6123) and FLINK_PROPERTIES (more lines for config.yaml).
END
  exit 2
}

fail() {
  echo "cluster.sh: $*" >&2
  exit 1
}

[ $# -ge 2 ] || usage
action=$1
if [ "$action" = start ]; then mkdir -p -- "$2"; fi
[ -d "$2" ] || fail "there is no cluster in $2; start one"
dir=$(CDPATH='' cd -- "$2" && pwd)
shift 2
here=$(CDPATH='' cd -- "$(dirname "${BASH_SOURCE[0]}")" && pwd)
read -ra options <<<"${JAVA_OPTS:-}"
java=("${JAVA_HOME:+$JAVA_HOME/bin/}java" ${options[@]+"${options[@]}"}
  --add-opens=java.base/java.util=ALL-UNNAMED -cp "$dir/lib/*")

# After a reboot, the id in a file may be another program's.
running() {
  [ -f "$1" ] && [[ $(ps -ww -o args= -p "$(cat "$1")") == *"--configDir $dir" ]]
}

launch() {
  local name=$1
  shift
  nohup "${java[@]}" "-Dlog.file=$dir/$name.log" "$@" --configDir "$dir" \
    </dev/null >"$dir/$name.log" 2>&1 &
  echo $! >"$dir/$name.pid"
  launched+=("$name")
}

add_taskmanager() {
  local n=1
  while running "$dir/taskmanager-$n.pid" || [[ " ${launched[*]-} " == *" taskmanager-$n "* ]]; do
    n=$((n + 1))
  done
  launch "taskmanager-$n" -Xmx1g --add-modules=jdk.incubator.vector \
    org.apache.flink.runtime.taskexecutor.TaskManagerRunner
}

await_launched() {
  for name in "${launched[@]}"; do
    local deadline=$((SECONDS + 180))
    until grep -qsE 'Successful registration at|Registering TaskManager' "$dir/$name.log"; do
      if ! kill -0 "$(cat "$dir/$name.pid")" 2>/dev/null || [ $SECONDS -gt $deadline ]; then
        if [ "$action" = start ]; then stop; fi
        fail "$name did not start, perhaps because a port is taken; see $dir/$name.log"
      fi
      sleep 0.2
    done
  done
}

# Flink's own scripts work out the parts of the memory. Without them, each has to be stated.
configure() {
  local quoted=${dir//\'/\'\'}
  cat >"$dir/config.yaml" <<END
jobmanager.rpc.address: 127.0.0.1
jobmanager.rpc.port: ${RPC_PORT:-6123}
jobmanager.bind-host: 127.0.0.1
taskmanager.host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
rest.port: ${REST_PORT:-8081}
web.submit.enable: false
io.tmp.dirs: '$quoted/tmp'
web.tmpdir: '$quoted/tmp'
execution.checkpointing.dir: 'file://$quoted/checkpoints'
execution.checkpointing.savepoint-dir: 'file://$quoted/savepoints'
heartbeat.interval: 1s
heartbeat.timeout: 20s
taskmanager.numberOfTaskSlots: 1
taskmanager.cpu.cores: 1
taskmanager.memory.task.heap.size: 896m
taskmanager.memory.task.off-heap.size: 0m
taskmanager.memory.framework.heap.size: 128m
taskmanager.memory.framework.off-heap.size: 128m
taskmanager.memory.managed.size: 0m
taskmanager.memory.network.min: 64m
taskmanager.memory.network.max: 64m
taskmanager.memory.jvm-metaspace.size: 256m
taskmanager.memory.jvm-overhead.min: 192m
taskmanager.memory.jvm-overhead.max: 192m
${FLINK_PROPERTIES:-}
END
}

start() {
  [[ ${1:-2} =~ ^[1-9][0-9]?$ ]] || usage
  for file in "$dir"/*.pid; do
    if running "$file"; then fail "a cluster is running in $dir; stop it first"; fi
  done
  if [ ! -d "$dir/lib" ]; then
    echo "Fetching Flink ..." >&2
    mvn -B -q -f "$here/pom.xml" dependency:copy-dependencies "-DoutputDirectory=$dir/lib.part" >&2 ||
      fail "Maven could not fetch Flink"
    mv "$dir/lib.part" "$dir/lib"
  fi
  mkdir -p "$dir/tmp"
  configure
  launch jobmanager -Xmx512m org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint
  for _ in $(seq "${1:-2}"); do add_taskmanager; done
  await_launched
  echo "Flink is ready at http://127.0.0.1:${REST_PORT:-8081}, and logs to $dir" >&2
}

stop() {
  for file in "$dir"/taskmanager-*.pid "$dir/jobmanager.pid"; do
    if running "$file"; then kill "$(cat "$file")"; fi
  done
  for file in "$dir"/*.pid; do
    while running "$file"; do sleep 0.2; done
    rm -f "$file"
  done
}

launched=()
case $action in
  start) start "$@" ;;
  add) add_taskmanager && await_launched ;;
  stop) stop ;;
  flink)
    FLINK_CONF_DIR=$dir exec "${java[@]}" "-Dorg.slf4j.simpleLogger.logFile=$dir/client.log" \
      org.apache.flink.client.cli.CliFrontend "$@"
    ;;
  *) usage ;;
esac
