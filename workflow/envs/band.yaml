# Snakemake's linter wants each rule to name an environment. Jobs run with the Python that runs
# Snakemake, which brings band and its packages, so this one need only provide the shell.
channels:
  - conda-forge
dependencies:
  - bash
