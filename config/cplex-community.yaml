# The whole workflow through docplex, within CPLEX Community Edition's 1,000 variables and rows.
solver: cplex
time_limit: 60
node_limit: null
front: true
stress: true
stress_gammas: [1, 2, 4, 8]
stress_gap: 0.01
reports: true
firmware: true
instances:
  - name: small-1
    generate: &small {seed: 1, sensors: 4, sites: 12, scenarios: 4, max_relays: 2, range: 0.45, traffic: clinical, capacity: 100000}
  - name: small-2
    generate: {<<: *small, seed: 3}
  - name: small-moving
    generate: {<<: *small, seed: 5, max_relays: 3, postures: [standing, sitting]}
