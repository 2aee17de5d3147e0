# The study. Every key but `instances` may be left out; docs/config.md lists them all.
# Override one with `band run --config alpha=0.7`, or many with `--configfile config/paper.yaml`.

# Each instance is generated, imported from tables, or an instance file (`file: mine.json`).
instances:
  # Small enough for CPLEX Community Edition, which `solver: auto` then takes.
  - name: small
    generate: {seed: 1, sensors: 4, sites: 12, scenarios: 4, max_relays: 2, range: 0.45, traffic: clinical, capacity: 100000}
  # An engineer's own tables, and a product with a real radio.
  - name: cardiac-gait
    tables:
      nodes: examples/cardiac-gait/nodes.csv
      rates: examples/cardiac-gait/rates.csv
      max_relays: 4
      range: 0.4
  - name: vital-signs
    generate: {preset: vital-signs, seed: 1}
  # Where the methods differ: the first seeds of two recipes. Long links give the ILP a first
  # design early. With few relays, each with room for a few pairs, a good one is hard to find.
  - name: crowded-1
    generate: &crowded {seed: 1, sites: 60, scenarios: 10, range: 1, max_relays: 5, capacity: 500}
  - {name: crowded-2, generate: {<<: *crowded, seed: 2}}
  - name: clinical-1
    generate: &clinical {<<: *crowded, traffic: clinical, max_relays: 4, capacity: 80000}
  - {name: clinical-2, generate: {<<: *clinical, seed: 2}}
  - {name: clinical-3, generate: {<<: *clinical, seed: 3}}
  # The paper's size: 16 sensors, 2 sinks and 400 sites. The ILP needs minutes for any design.
  - name: tight
    generate: {seed: 2, traffic: clinical, max_relays: 10, capacity: 150000}

methods: [ilp, rb, heu, exact]
solver: auto        # auto, cplex or highs
seed: 0
time_limit: 15      # seconds for each method on each instance; null for none
gap: 0.0001         # stop at this relative gap
threads: 1          # for exact; its result is the same on 1 to 4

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

# A sweep: more seeds, and named changes to the heuristics' parameters.
seeds: []
variants: {}        # such as {greedy: {alpha: 0.1}, wide: {rho: 0.02}}

# Further questions: true, false, or a list of instance names.
front: [cardiac-gait]   # the best energy for each relay budget
lifetime_front: false   # the longest life for each relay budget; needs batteries
delivery_front: false   # the best energy for each delivery target; needs links with a delivery
stress: [cardiac-gait, tight]   # the robust design against the one for mean rates
stress_gammas: [1, 2, 4, 8]   # and against designs in which so many pairs may send more at once
stress_deviation: 20 %
stress_gap: 0.01    # for those designs; proving the last per cent of `tight` takes minutes
lifetime: false     # the longest-lived design against the one of least energy; needs batteries
simulate: false     # run the best design in ns-3; needs ns-3, and an instance under 802.15.4

reports: true       # an HTML page for each instance's best design
firmware: true      # a CSV of that design's hops, levels and addresses
figure_format: svg  # svg, pdf or png
