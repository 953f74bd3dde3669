"""One thread for linear algebra, as the command has: on busy cores more are five times slower."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
