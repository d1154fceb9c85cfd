#!/usr/bin/env bash
# Renders one share of a tour in each task of a Slurm job array. The arguments are those of `deepbrot tour`:
#   sbatch --array=1-8 --cpus-per-task=2 tour.sbatch abyss --size 1920x1080 --fps 60 -o frames
# The array must have no gaps, and the folder must be on a file system that the nodes share.
#SBATCH --job-name=deepbrot
#SBATCH --output=deepbrot-%A-%a.log
#SBATCH --requeue
set -euo pipefail

shard=$((${SLURM_ARRAY_TASK_ID:?submit this with --array=1-N} - SLURM_ARRAY_TASK_MIN + 1))
shards=$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1))
exec deepbrot tour "$@" --shard "$shard/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}"
