"""How far the search can be trusted."""

# Of the cost. Two sized buildings that differ by less tie. benchmarks/sizing.py holds the usual search within this
# of one twenty times as long.
SPREAD = 0.01
