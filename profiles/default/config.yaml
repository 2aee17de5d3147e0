cores: all
# The default scheduler solves an ILP, which can fail or take a solver licence.
scheduler: greedy
rerun-incomplete: true
show-failed-logs: true
