# The test of the paper's claim that HEU beats RB, and RB the ILP. See docs/experiment.md.
#     band run --configfile config/experiment.yaml
solver: highs  # the same for every arm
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
repair_seconds: 2
# The solver's own root cuts, which the paper uses, would take a third of a run or all of it.
strengthening: linking
rins: printed
guidance: lp

experiment:
  time_limits: [4, 20]
  seeds: [1]
  arms:
    ILP: {method: ilp}
    ILP+: {method: ilp-linking}
    RB: {method: rb}
    HEU: {method: heu}
    HEU+: {method: heu, rins: widened}
    HEU+ no fixing: {method: rb, rins: widened}
    HEU+ no pheromone: {method: heu, rins: widened, alpha: 0}
    HEU+ no LP guidance: {method: heu, rins: widened, guidance: energy}
  comparisons:
    The paper's claim: [[HEU, RB], [RB, ILP], [HEU, ILP]]
    With our additions (+): [[HEU+, HEU], [HEU+, ILP], [HEU+, ILP+]]
    What each part adds:
      - [HEU+, HEU+ no fixing]
      - [HEU+, HEU+ no pheromone]
      - [HEU+, HEU+ no LP guidance]

# Nothing but the experiment.
methods: []

# Seeds 1 to 10 of three recipes. None is chosen or dropped by its results.
instances:
  # Few relays, with capacity to spare.
  - {name: few-relays-1, family: few-relays, generate: &few {seed: 1, sites: 40, scenarios: 10, range: 1, capacity: 2000, max_relays: 2}}
  - {name: few-relays-2, family: few-relays, generate: {<<: *few, seed: 2}}
  - {name: few-relays-3, family: few-relays, generate: {<<: *few, seed: 3}}
  - {name: few-relays-4, family: few-relays, generate: {<<: *few, seed: 4}}
  - {name: few-relays-5, family: few-relays, generate: {<<: *few, seed: 5}}
  - {name: few-relays-6, family: few-relays, generate: {<<: *few, seed: 6}}
  - {name: few-relays-7, family: few-relays, generate: {<<: *few, seed: 7}}
  - {name: few-relays-8, family: few-relays, generate: {<<: *few, seed: 8}}
  - {name: few-relays-9, family: few-relays, generate: {<<: *few, seed: 9}}
  - {name: few-relays-10, family: few-relays, generate: {<<: *few, seed: 10}}
  # Each relay has room for about three pairs.
  - {name: binding-1, family: binding, generate: &binding {seed: 1, sites: 20, range: 0.7, capacity: 500, max_relays: 5}}
  - {name: binding-2, family: binding, generate: {<<: *binding, seed: 2}}
  - {name: binding-3, family: binding, generate: {<<: *binding, seed: 3}}
  - {name: binding-4, family: binding, generate: {<<: *binding, seed: 4}}
  - {name: binding-5, family: binding, generate: {<<: *binding, seed: 5}}
  - {name: binding-6, family: binding, generate: {<<: *binding, seed: 6}}
  - {name: binding-7, family: binding, generate: {<<: *binding, seed: 7}}
  - {name: binding-8, family: binding, generate: {<<: *binding, seed: 8}}
  - {name: binding-9, family: binding, generate: {<<: *binding, seed: 9}}
  - {name: binding-10, family: binding, generate: {<<: *binding, seed: 10}}
  # Clinical rates, of very different sizes.
  - {name: clinical-1, family: clinical, generate: &clinical {seed: 1, sites: 40, scenarios: 10, range: 1, traffic: clinical, capacity: 80000, max_relays: 4}}
  - {name: clinical-2, family: clinical, generate: {<<: *clinical, seed: 2}}
  - {name: clinical-3, family: clinical, generate: {<<: *clinical, seed: 3}}
  - {name: clinical-4, family: clinical, generate: {<<: *clinical, seed: 4}}
  - {name: clinical-5, family: clinical, generate: {<<: *clinical, seed: 5}}
  - {name: clinical-6, family: clinical, generate: {<<: *clinical, seed: 6}}
  - {name: clinical-7, family: clinical, generate: {<<: *clinical, seed: 7}}
  - {name: clinical-8, family: clinical, generate: {<<: *clinical, seed: 8}}
  - {name: clinical-9, family: clinical, generate: {<<: *clinical, seed: 9}}
  - {name: clinical-10, family: clinical, generate: {<<: *clinical, seed: 10}}
