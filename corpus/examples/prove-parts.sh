#!/bin/sh
# A Slurm job array for the parts that `ttgap split` wrote. Task i proves the i-th part:
#
#     sbatch --wait --array=1-64 prove-parts.sh FOLDER [SECONDS]
#
# A part that is already closed costs nothing, so after splitting open parts again, submit the
# array anew. A task ends with 3 where its part is still open after SECONDS.
#SBATCH --job-name=ttgap
#SBATCH --cpus-per-task=1
set -eu

folder=${1:?give the folder of the parts}
seconds=${2:-3600}
task=0
for part in "$folder"/part-*; do
    task=$((task + 1))
    if [ "$task" = "$SLURM_ARRAY_TASK_ID" ] && [ -e "$part" ]; then
        exec ttgap prove "$part" --time-limit "$seconds" --threads "${SLURM_CPUS_PER_TASK:-1}"
    fi
done
echo "There is no part for task $SLURM_ARRAY_TASK_ID."
