# Further questions about a few designs: fronts, stress, the price of robustness, reports, firmware.
#     band run --configfile config/questions.yaml
instances:
  - name: cardiac-gait
    tables:
      nodes: examples/cardiac-gait/nodes.csv
      rates: examples/cardiac-gait/rates.csv
      max_relays: 4
      range: 0.4
  - name: vital-signs
    generate: {preset: vital-signs, seed: 1}
  - name: tight
    generate: {seed: 2, traffic: clinical, max_relays: 10, capacity: 150000}

methods: [exact]
node_limit: null
time_limit: 15

# Each question is true, false, or a list of instance names.
front: [cardiac-gait]   # the best energy for each relay budget
lifetime_front: false   # the longest life for each relay budget; needs batteries
delivery_front: false   # the best energy for each delivery target; needs links with a delivery
stress: [cardiac-gait, tight]   # the robust design against the one for mean rates
stress_gammas: [1, 2, 4, 8]   # and against designs in which so many pairs may send more at once
stress_deviation: 20 %
stress_gap: 0.01    # for those designs; proving the last per cent of `tight` takes minutes
lifetime: false     # the longest-lived design against the one of least energy; needs batteries
simulate: false     # run the best design in ns-3; needs ns-3, and an instance under 802.15.4

reports: true
firmware: true
