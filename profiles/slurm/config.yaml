# `band run --slurm`. Each rule asks for its own threads, mem_mb and runtime.
# Name a partition or an account with `--default-resources slurm_partition=P slurm_account=A`.
executor: slurm
jobs: 100
latency-wait: 60
keep-going: true
scheduler: greedy
rerun-incomplete: true
show-failed-logs: true
