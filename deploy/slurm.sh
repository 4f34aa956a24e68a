#!/usr/bin/env bash
#SBATCH --job-name=islandde
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --requeue
#SBATCH --signal=B:TERM@60
#
# Usage: sbatch deploy/slurm.sh EXPERIMENT.toml OUTPUT_FOLDER
# A job that ran out of time resumes when it is submitted again. `islandde` must be on every node's PATH,
# and the output folder on a file system that all nodes see and that has working locks.
set -euo pipefail

experiment=$1
out=$2
coordinator=$(hostname)
port=$((20000 + SLURM_JOB_ID % 10000))

islandde certs "$out/certs"
srun --kill-on-bad-exit=0 islandde worker --join "$coordinator:$port" --tls "$out/certs" --allow-code --idle-timeout 10m &

# The job ends with the coordinator, and Slurm then stops the workers. `exec` lets its warning signal reach the tool.
exec islandde run "$experiment" --out "$out" --threads 0 --listen "0.0.0.0:$port" --advertise "$coordinator" --tls "$out/certs"
