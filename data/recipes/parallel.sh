#!/usr/bin/env bash
# Spreads a study's runs over processes or machines with GNU parallel, and merges them.
#
#   parallel.sh SCENARIO RUNS SHARDS [OPTION FOR PARALLEL]...
#   parallel.sh county.yaml 1000 16 --sshloginfile hosts --workdir ... --basefile county.yaml
#
# Every machine needs the same e911sim, and a --basefile for each file that the scenario names.
set -euo pipefail
scenario=$1 runs=$2 shards=$3
shift 3
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

seq "$shards" | parallel --halt now,fail=1 --quote --results "$folder/{}.shard" "$@" \
    e911sim run "$scenario" --runs "$runs" --shard "{}/$shards" --jobs 1 >/dev/null
e911sim merge "$folder"/*.shard
