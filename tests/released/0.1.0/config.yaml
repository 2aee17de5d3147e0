epsilon: 0.4
alpha: 0.5
candidate_paths: 5
ants: 3
window: 4
epochs: 1
rho: 0.1
strengthening: linking
repair_seconds: 60.0
instances:
- name: body
  generate:
    sensors: 4
    sinks: 2
    sites: 12
    scenarios: 2
    max_relays: 3
    max_hops: null
    range: 0.4
    capacity: 100000.0
    height: 1.75
    radio: nrf2401
    traffic: clinical
    postures: []
    seed: 241
- name: cardiac-gait
  tables:
    max_relays: 4
    max_hops: null
    capacity: null
    radio: null
    fade_margin: 0.0
    symmetric: false
    range: 0.4
    height: null
    encoding: null
    decimal: null
    nodes: examples/cardiac-gait/nodes.csv
    rates: examples/cardiac-gait/rates.csv
    links: null
- name: moving
  file: instance-2.json
methods:
- heu
solver: highs
seed: 0
seeds: []
variants:
  greedy:
    epsilon: 0.4
    alpha: 0.1
    candidate_paths: 5
    ants: 3
    window: 4
    epochs: 1
    rho: 0.1
    strengthening: linking
    repair_seconds: 60.0
time_limit: null
gap: 0.0001
threads: 1
reports: false
battery:
  milliamp_hours: 225.0
  volts: 3.0
figure_format: svg
pdf: false
front: false
stress: false
stress_draws: 1000
stress_spread: 0.1
