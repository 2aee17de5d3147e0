# The paper's protocol on 30 generated instances of its size. Its own instances are not published.
# Each method may take 2,400 s an instance: 1,800 s of epochs, then 600 s of mod-RINS.
time_limit: 2400
node_limit: null
variable_limit: null
repair_seconds: 60
epochs: 200  # enough that the time budget ends them, as in the paper
epsilon: 0.1
rho: 0.1
alpha: 0.5
candidate_paths: 5
window: 4
instances:
  # Loose: low rates, many relays.
  - {name: I1, generate: &group1 {seed: 1, max_relays: 20}}
  - {name: I2, generate: {<<: *group1, seed: 2}}
  - {name: I3, generate: {<<: *group1, seed: 3}}
  - {name: I4, generate: {<<: *group1, seed: 4}}
  - {name: I5, generate: {<<: *group1, seed: 5}}
  # Low rates, few relays.
  - {name: I6, generate: &group2 {seed: 6, max_relays: 10}}
  - {name: I7, generate: {<<: *group2, seed: 7}}
  - {name: I8, generate: {<<: *group2, seed: 8}}
  - {name: I9, generate: {<<: *group2, seed: 9}}
  - {name: I10, generate: {<<: *group2, seed: 10}}
  # Clinical rates, so that capacities bind.
  - {name: I11, generate: &group3 {seed: 11, traffic: clinical, max_relays: 16}}
  - {name: I12, generate: {<<: *group3, seed: 12}}
  - {name: I13, generate: {<<: *group3, seed: 13}}
  - {name: I14, generate: {<<: *group3, seed: 14}}
  - {name: I15, generate: {<<: *group3, seed: 15}}
  # Clinical rates, few relays.
  - {name: I16, generate: &group4 {seed: 16, traffic: clinical, max_relays: 10, capacity: 150000}}
  - {name: I17, generate: {<<: *group4, seed: 17}}
  - {name: I18, generate: {<<: *group4, seed: 18}}
  - {name: I19, generate: {<<: *group4, seed: 19}}
  - {name: I20, generate: {<<: *group4, seed: 20}}
  # A shorter range.
  - {name: I21, generate: &group5 {seed: 21, traffic: clinical, max_relays: 13, capacity: 150000, range: 0.25}}
  - {name: I22, generate: {<<: *group5, seed: 22}}
  - {name: I23, generate: {<<: *group5, seed: 23}}
  - {name: I24, generate: {<<: *group5, seed: 24}}
  - {name: I25, generate: {<<: *group5, seed: 25}}
  # Tight: short range, few relays.
  - {name: I26, generate: &group6 {seed: 26, traffic: clinical, max_relays: 17, capacity: 200000, range: 0.2}}
  - {name: I27, generate: {<<: *group6, seed: 27}}
  - {name: I28, generate: {<<: *group6, seed: 28}}
  - {name: I29, generate: {<<: *group6, seed: 29}}
  - {name: I30, generate: {<<: *group6, seed: 30}}
