#!/usr/bin/env bash
# Spreads a study's runs over a Slurm job array, waits for it, and merges the shards.
#
#   slurm.sh SCENARIO RUNS SHARDS [OPTION FOR SBATCH]...
#   slurm.sh county.yaml 1000 16 --partition short --cpus-per-task 8
#
# The nodes must see this folder and the same e911sim. The shards are kept here, in shards.*/.
set -euo pipefail
export SCENARIO=$1 RUNS=$2 SHARDS=$3
shift 3
folder=$(mktemp -d shards.XXXXXX)

sbatch --wait --array "1-$SHARDS" --output "$folder/%a.json" --error "$folder/%a.log" "$@" >&2 <<'JOB'
#!/bin/sh
exec e911sim run "$SCENARIO" --runs "$RUNS" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" \
    --jobs "${SLURM_CPUS_PER_TASK:-1}"
JOB
e911sim merge "$folder"/*.json
