"""The dashboard, its reports and the `srgm` command."""

import os

__version__ = "0.3.0"

# Our matrices are small, so more BLAS threads only take cores from other visitors.
# BLAS reads these once, when NumPy is first imported.
for _library in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ.setdefault(_library, "1")
