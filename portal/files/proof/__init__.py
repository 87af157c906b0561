"""What can be checked with no database: signatures, embedded figures and the hash chain."""

import warnings

# pyHanko imports a kind of key that is deprecated, and that the registry refuses anyway.
warnings.filterwarnings("ignore", message="DSA is deprecated")
