"""The speed and quality harness: `python -m benchmarks --help`."""
