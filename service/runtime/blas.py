"""One BLAS thread a process.

The matrices are small, so more threads only fight for the cores, and their number could change
the last digits of a result. The libraries read these variables when numpy is first imported.
"""

ONE_THREAD = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}
