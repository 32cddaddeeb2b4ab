version: 1
all: true
product: acme_kite
baseline: .treble-lint-baseline.yaml
