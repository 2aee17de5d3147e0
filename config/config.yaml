# The study. Every key but `instances` may be left out; docs/config.md lists them all.
# Override one with `band run --config alpha=0.7`, or many with `--configfile config/paper.yaml`.

# Each instance is generated, imported from tables, or an instance file (`file: mine.json`).
instances:
  # So small that CPLEX Community Edition takes the whole ILP.
  - name: small
    generate: {seed: 1, sensors: 4, sites: 12, scenarios: 4, max_relays: 2, range: 0.45, traffic: clinical, capacity: 100000}
  # An engineer's own tables.
  - name: cardiac-gait
    tables:
      nodes: examples/cardiac-gait/nodes.csv
      rates: examples/cardiac-gait/rates.csv
      max_relays: 4
      range: 0.4
  # The first seeds of three recipes, with so few sites that the ILP ends in seconds.
  - name: few-relays
    generate: &few {seed: 1, sites: 14, scenarios: 5, range: 1, max_relays: 2, capacity: 2000}
  - {name: crowded, generate: {<<: *few, range: 0.7, max_relays: 4, capacity: 500}}
  - name: clinical-1
    generate: &clinical {<<: *few, traffic: clinical, range: 0.8, max_relays: 3, capacity: 80000}
  - {name: clinical-2, generate: {<<: *clinical, seed: 2}}
  # The paper's size: 16 sensors, 2 sinks and 400 sites. Its ILP is over `variable_limit`.
  - name: paper-size
    generate: {seed: 1, traffic: clinical, max_relays: 10, capacity: 150000}

methods: [ilp, rb, heu, exact]
solver: auto        # auto, cplex or highs
seed: 0
gap: 0.0001         # stop at this relative gap
threads: 1          # for exact; its result is the same on 1 to 4

# Limits on work give the same result on a busy machine. Each may be null.
node_limit: 100         # for each MIP, and each tree of exact
variable_limit: 200000  # a larger ILP is not started, as its root alone takes minutes
time_limit: 300         # seconds for each method on each instance: only a safety net

# The heuristics, heu and rb.
epsilon: 0.1        # fix the relays whose LP value is at least 1 - epsilon
alpha: 0.5          # the weight of the pheromone against the LP flow
candidate_paths: 5
ants: 4             # in each epoch
window: 4           # F, the designs in the moving average
epochs: 2           # they also end after three quarters of the time limit
rho: 0.1            # the threshold of mod-RINS
strengthening: linking  # or root-cuts, the paper's way, for small instances
repair_seconds: 60
rins: widened       # or printed, the paper's neighbourhood alone, or none
guidance: lp        # or energy: the ants solve no LP

# A sweep: more seeds, a grid of the heuristics' parameters, and named changes to them.
seeds: []
sweep: {}           # such as {alpha: [0.1, 0.5, 0.9], ants: [4, 8]}
variants: {}        # such as {greedy: {alpha: 0.1}, wide: {rho: 0.02}}

# config/questions.yaml has these on, with fronts, stress tests and the price of robustness.
reports: false      # an HTML page for each instance's best design
firmware: false     # a CSV of that design's hops, levels and addresses
figure_format: svg  # svg, pdf or png
