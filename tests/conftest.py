import os

# Test workers share the cores, and the matrices are small.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
