# paper.yaml's instances, with limits that fit well within an hour on two cores. See docs/study.md.
#   band run --configfile config/paper.yaml config/study.yaml
time_limit: 40
repair_seconds: 20
epochs: 4
