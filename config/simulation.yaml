# Check designs in ns-3 (`sudo apt-get install libns3-dev`).
#     band run --configfile config/simulation.yaml
instances:
  - name: vital-signs-1
    generate: {preset: vital-signs, protocol: 802.15.4, seed: 1}
  - name: vital-signs-2
    generate: {preset: vital-signs, protocol: 802.15.4, seed: 2}
  # Far over the preset's limit on airtime, to show why it has one.
  - name: cardiac-gait-1
    generate: {preset: cardiac-gait, protocol: 802.15.4, seed: 1, max_airtime: 50 %}

methods: [exact]
node_limit: null
time_limit: 15
reports: true
firmware: true
simulate: true
simulate_retries: 3
