#!/usr/bin/env bash
# Builds one paper through a real single-node Slurm on loopback, and compares it with a local build.
#   scripts/try_slurm.sh [PAPER]
# Run it as root on a disposable Debian machine, after `make`: it installs Slurm, and writes
# /etc/slurm/slurm.conf while it runs, since jobs do not inherit SLURM_CONF.
set -euo pipefail
paper=${1:-khan2023}
root=$(cd "$(dirname "$0")/.." && pwd)
export PATH="$root/.venv/bin:$PATH"
conf=/etc/slurm/slurm.conf
if [ -e $conf ]; then
    echo "$conf exists, so this machine has a Slurm of its own. Nothing was changed." >&2
    exit 2
fi
if ! command -v slurmctld >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq slurmctld slurmd slurm-client munge >/dev/null
fi

scratch=$(mktemp -d)
chmod 755 "$scratch"
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$scratch" $conf' EXIT
mkdir "$scratch"/{state,spool}
host=$(hostname -s)
cat >$conf <<CONF
ClusterName=local
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MinJobAge=3600
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=4000
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
mungekey --create --keyfile "$scratch/munge.key"
munged --foreground --key-file "$scratch/munge.key" --socket "$scratch/munge.socket" \
    --pid-file "$scratch/munge.pid" --seed-file "$scratch/munge.seed" >"$scratch/munged.log" 2>&1 &
daemons+=($!)
sleep 1
for daemon in slurmctld slurmd; do
    $daemon -D >"$scratch/$daemon.log" 2>&1 &
    daemons+=($!)
done
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %T 2>/dev/null)" = idle ] && ready=yes && break
    sleep 1
done
[ -n "${ready:-}" ] || { tail "$scratch"/*.log >&2 && exit 1; }

hbvrep init "$scratch/local"
hbvrep init "$scratch/cluster"
(cd "$scratch/local" && snakemake --cores 8 --quiet rules --config only="$paper" -- "$paper")
(cd "$scratch/cluster" && snakemake --profile workflow/profiles/slurm --slurm-status-command squeue \
    --slurm-no-account --slurm-init-seconds-before-status-checks 5 --quiet rules --config only="$paper" -- "$paper")

jobs=$(squeue --noheader --states COMPLETED | wc -l)
[ "$jobs" -gt 0 ]
cd "$scratch/local/results/$paper"
files=$(find . -name '*.csv' -o -name claims.json)
for file in $files; do
    cmp "$file" "$scratch/cluster/results/$paper/$file"
done
echo "Slurm ran $jobs jobs. All $(wc -w <<<"$files") files of numbers are byte-identical to the local build."
