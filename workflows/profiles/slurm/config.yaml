# For Snakemake, with snakemake-executor-plugin-slurm. If your cluster needs them, add
# --default-resources slurm_account=NAME slurm_partition=NAME to the command.
executor: slurm
jobs: 100
keep-going: true
latency-wait: 60
