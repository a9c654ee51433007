"""How far the search can be trusted."""

# Of the cost. Two sized buildings that differ by less tie. benchmarks/sizing.py measures it: it is the most by
# which a much longer search bettered the usual one.
SPREAD = 0.01
