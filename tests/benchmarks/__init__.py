"""Measurements of time, memory and accuracy. Each runs as `python -m tests.benchmarks.NAME`, on one thread."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = "1"
