import os

# As in the server. The number of BLAS threads moves the last digits of a large matrix product, and
# is read when numpy is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
