# The test of the paper's claim that HEU beats RB, and RB the ILP. See docs/experiment.md.
#     band run --configfile config/experiment.yaml
solver: highs
time_limit: 8
node_limit: null
variable_limit: null
gap: 0.0001
# The paper's parameters. It gives a repair a fortieth of a run, which here would be too short to
# start the solver in. It does not say how many ants it uses.
epsilon: 0.1
rho: 0.1
alpha: 0.5
candidate_paths: 5
window: 4
ants: 4
repair_seconds: 1
strengthening: root-cuts
rins: printed
guidance: lp

experiment:
  seeds: [1, 2, 3, 4, 5]
  arms:
    ILP: {method: ilp}
    RB: {method: rb}
    HEU: {method: heu}
    HEU no pheromone: {method: heu, alpha: 0}
    HEU no LP guidance: {method: heu, guidance: energy}
    HEU no mod-RINS: {method: heu, rins: none}
    HEU widened: {method: heu, rins: widened}
    RB+: {method: rb, rins: widened, strengthening: linking}
    HEU+: {method: heu, rins: widened, strengthening: linking}
    # Added after the others had run, so that the linking rows are not on one side only.
    ILP+: {method: ilp-linking}
  comparisons:
    The paper's claim, as printed: [[HEU, RB], [RB, ILP], [HEU, ILP]]
    With linking rows and widening (+): [[HEU+, RB+], [RB+, ILP], [HEU+, ILP]]
    What each part adds (RB is HEU without the fixing):
      - [HEU, RB]
      - [HEU, HEU no pheromone]
      - [HEU, HEU no LP guidance]
      - [HEU, HEU no mod-RINS]
    What widening adds, and then the linking rows: [[HEU widened, HEU], [HEU+, HEU widened]]
    With linking rows in the ILP too: [[HEU+, ILP+], [ILP+, ILP]]

# Nothing but the experiment.
methods: []
front: false
stress: false

# The first 20 seeds on which a pilot run of the ILP had a design and a gap over 1 %.
instances:
  - {name: E1, generate: &body {seed: 1, sites: 20, range: 0.7, capacity: 500, max_relays: 5}}
  - {name: E4, generate: {<<: *body, seed: 4}}
  - {name: E5, generate: {<<: *body, seed: 5}}
  - {name: E9, generate: {<<: *body, seed: 9}}
  - {name: E16, generate: {<<: *body, seed: 16}}
  - {name: E17, generate: {<<: *body, seed: 17}}
  - {name: E19, generate: {<<: *body, seed: 19}}
  - {name: E22, generate: {<<: *body, seed: 22}}
  - {name: E23, generate: {<<: *body, seed: 23}}
  - {name: E26, generate: {<<: *body, seed: 26}}
  - {name: E27, generate: {<<: *body, seed: 27}}
  - {name: E28, generate: {<<: *body, seed: 28}}
  - {name: E31, generate: {<<: *body, seed: 31}}
  - {name: E36, generate: {<<: *body, seed: 36}}
  - {name: E38, generate: {<<: *body, seed: 38}}
  - {name: E39, generate: {<<: *body, seed: 39}}
  - {name: E42, generate: {<<: *body, seed: 42}}
  - {name: E44, generate: {<<: *body, seed: 44}}
  - {name: E46, generate: {<<: *body, seed: 46}}
  - {name: E48, generate: {<<: *body, seed: 48}}
