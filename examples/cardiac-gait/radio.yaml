# Your own radio, for `band import --links ... --radio radio.yaml`. These figures are made up.
bit_rate: 1000000
sensitivity_dbm: -90
receive_mw: 9.0
levels:
  - {dbm: -20, mw: 6.5}
  - {dbm: -10, mw: 7.5}
  - {dbm: 0, mw: 12.0}
