"""A nurse roster that has no solution, and says why.

Each rule holds only if its own variable is assumed. A minimal set of failed assumptions is then the explanation.
"""

from clausecut import Solver, Status

NURSES = ["Ada", "Ben", "Cleo", "Dev"]
DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]
LEAVE = [("Ada", "Wednesday"), ("Ben", "Friday"), ("Cleo", "Wednesday"), ("Dev", "Monday"), ("Dev", "Wednesday")]

solver = Solver(time_limit=10)
works = {(nurse, day): solver.new_variable() for nurse in NURSES for day in DAYS}
rules: dict[int, str] = {}


def rule(text: str) -> int:
    """Return the variable that switches a new rule on."""
    variable = solver.new_variable()
    rules[variable] = text
    return variable


for day in DAYS:
    solver.add_linear_if([rule(f"{day} needs two nurses")], [(1, works[nurse, day]) for nurse in NURSES], "==", 2)
for nurse in NURSES:
    shifts = [(1, works[nurse, day]) for day in DAYS]
    solver.add_linear_if([rule(f"{nurse} works at most three days")], shifts, "<=", 3)
    solver.add_soft_linear(shifts, ">=", 2, weight=1)  # a wish, not a rule
for nurse, day in LEAVE:
    solver.add_hard([-rule(f"{nurse} is on leave on {day}"), -works[nurse, day]])

while (result := solver.solve(rules)).status is Status.UNSATISFIABLE:
    clash = solver.failed_assumptions(minimal=True)
    print("These rules cannot all hold:", *(rules[variable] for variable in clash), sep="\n  ")
    print("Giving up:", rules.pop(clash[-1]))

print("Wishes not met:", result.cost)
for day in DAYS:
    print(f"{day}:", *(nurse for nurse in NURSES if result.value(works[nurse, day])))
