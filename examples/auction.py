"""A combinatorial auction: accept the bids that pay most, and among those choices the one that sells most."""

from clausecut import Solver

BIDS = [
    (30, {"desk", "chair"}),
    (18, {"desk"}),
    (12, {"chair", "lamp"}),
    (25, {"shelf", "rug"}),
    (14, {"shelf"}),
    (9, {"rug", "lamp"}),
]

solver = Solver()
accepted = {solver.new_variable(): bid for bid in BIDS}
revenue = [solver.add_objective_term(variable, -price) for variable, (price, _) in accepted.items()]
unsold = []
for item in sorted({item for _, items in BIDS for item in items}):
    bidders = [variable for variable, (_, items) in accepted.items() if item in items]
    solver.add_cardinality(bidders, "<=", 1)
    unsold.append(solver.add_soft(bidders))

result = solver.solve_lexicographic([revenue, unsold])
assert result.costs is not None  # accepting nothing is a solution
print(f"Revenue {-result.costs[0]}, with {result.costs[1]} items unsold")
for variable, (price, items) in accepted.items():
    if result.value(variable):
        print(f"  {price} for", " and ".join(sorted(items)))
