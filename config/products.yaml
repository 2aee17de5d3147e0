# Real radios: the two presets, and designs from a trial's measurements (made up), with replays.
#     band run --configfile config/products.yaml
instances:
  - name: cardiac-gait-1
    generate: {preset: cardiac-gait, seed: 1}
  - name: vital-signs-1
    generate: {preset: vital-signs, seed: 1}
  - name: calibrated
    tables:
      nodes: examples/trial/nodes.csv
      rates: examples/trial/rates.csv
      links: examples/trial/losses.csv
      protocol: ble-1m
      max_relays: 2
      min_delivery: 90 %
      calibrate: true
      error_margin: true
  - name: traced
    tables:
      nodes: examples/trial/nodes.csv
      rates: examples/trial/rates.csv
      links: examples/trial/walk.csv
      protocol: ble-1m
      max_relays: 2
      min_delivery: 90 %
      tx_dbm: 0
      part: first-half
      windows: 3
    replays:
      later: {trace: examples/trial/walk.csv, part: second-half}

methods: [exact]
node_limit: null
time_limit: 15
reports: true
firmware: true
delivery_front: [cardiac-gait-1]
lifetime_front: [cardiac-gait-1]
