# snakemake --profile workflow/profiles/slurm
# Needs the extra `slurm`, and this folder and the environment on a file system that the nodes share.
executor: slurm
jobs: 50
latency-wait: 30

# Memory in MB and time in minutes. The last line of each job's log gives what it really took.
default-resources: # the notebooks
  mem_mb: 1000
  runtime: 10
  # slurm_partition: short
  # slurm_account: my-account
set-resources:
  solve: {mem_mb: 1000, runtime: 20}
  solve_part: {mem_mb: 1000, runtime: 120}
  judge_batch: {mem_mb: 1000, runtime: 60}
  report: {mem_mb: 1000, runtime: 10}
