#!/usr/bin/env python3
"""Write seeded OPB instances of everyday kinds into a folder: knapsacks, quotas, assignments, rosters, covers.

examples:
  bench/kinds.py build/kinds --seed 2
  bench/kinds.py build/knapsacks --kind 'knapsack-*'
  bench/kinds.py build/large --large
"""

import argparse
import math
from collections.abc import Callable, Iterable, Sequence
from fnmatch import fnmatchcase
from functools import partial
from itertools import combinations, pairwise
from pathlib import Path
from random import Random
from typing import Literal

# Pairs of a coefficient and a variable.
Terms = Iterable[tuple[int, int]]


class Model:
    """An OPB file in the making, in the competitions' strict form: no negated literals and no `<=`."""

    def __init__(self) -> None:
        self._variables = 0
        self._objective = ""
        self._rows: list[str] = []

    def variables(self, count: int) -> range:
        self._variables += count
        return range(self._variables - count + 1, self._variables + 1)

    def grid(self, rows: int, columns: int) -> list[range]:
        return [self.variables(columns) for _ in range(rows)]

    def minimise(self, terms: Terms) -> None:
        self._objective += sum_text(terms)

    def maximise(self, terms: Terms) -> None:
        self.minimise(negated(terms))

    def require(self, terms: Terms, relation: Literal[">=", "=", "<="], bound: int) -> None:
        if relation == "<=":
            terms, relation, bound = negated(terms), ">=", -bound
        self._rows.append(f"{sum_text(terms)}{relation} {bound} ;\n")

    def write(self, path: Path) -> None:
        with path.open("w") as file:
            file.write(f"* #variable= {self._variables} #constraint= {len(self._rows)}\n")
            if self._objective:
                file.write(f"min: {self._objective};\n")
            file.writelines(self._rows)


def sum_text(terms: Terms) -> str:
    return "".join(f"{coefficient:+} x{variable} " for coefficient, variable in terms if coefficient)


def negated(terms: Terms) -> Terms:
    return ((-coefficient, variable) for coefficient, variable in terms)


def count(variables: Iterable[int]) -> Terms:
    return ((1, variable) for variable in variables)


def weighted(coefficients: Iterable[int], variables: Iterable[int]) -> Terms:
    return zip(coefficients, variables, strict=True)


def columns(grid: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
    return list(zip(*grid, strict=True))


def draws(rng: Random, size: int, low: int, high: int) -> list[int]:
    return [rng.randint(low, high) for _ in range(size)]


def priced(rng: Random, variables: Sequence[int], high: int) -> Terms:
    return weighted(draws(rng, len(variables), 1, high), variables)


def knapsack(model: Model, rng: Random, items: int, bits: int, rows: int = 1, correlated: bool = False) -> None:
    """Each row has room for half of its weight. A correlated profit is the item's mean weight plus a constant."""
    packed, high = model.variables(items), 2**bits - 1
    weights = [draws(rng, items, 1, high) for _ in range(rows)]
    for row in weights:
        model.require(weighted(row, packed), "<=", sum(row) // 2)
    profits = [sum(item) // rows + high // 10 for item in columns(weights)]
    model.maximise(weighted(profits, packed) if correlated else priced(rng, packed, high))


def coins(model: Model, rng: Random, size: int) -> None:
    """Pay at least an amount with the lightest coins."""
    paid, values = model.variables(size), draws(rng, size, 1, 1000)
    model.require(weighted(values, paid), ">=", sum(values) // 3)
    model.minimise(priced(rng, paid, 100))


def choose(model: Model, rng: Random, size: int) -> None:
    """At least half of the variables."""
    chosen = model.variables(size)
    model.require(count(chosen), ">=", size // 2)
    model.minimise(priced(rng, chosen, 1000))


def quotas(model: Model, rng: Random, people: int, groups: int) -> None:
    """A panel of a quarter of the people, in which each of many overlapping groups has about its share."""
    chosen = model.variables(people)
    panel = set(rng.sample(chosen, people // 4))
    model.require(count(chosen), "=", len(panel))
    for _ in range(groups):
        group = rng.sample(chosen, rng.randint(people // 10, people // 2))
        share = len(panel.intersection(group))
        model.require(count(group), ">=", share - 1)
        model.require(count(group), "<=", share + 1)
    model.minimise(priced(rng, chosen, 100))


def facility(model: Model, rng: Random, sites: int, customers: int) -> None:
    """Capacitated facility location in a square, with one source for each customer."""
    opened, serves = model.variables(sites), model.grid(sites, customers)
    demands, homes = draws(rng, customers, 5, 35), [draws(rng, 2, 0, 100) for _ in range(customers)]
    mean_capacity = 3 * sum(demands) // sites
    for site, served in zip(opened, serves, strict=True):
        place, capacity = draws(rng, 2, 0, 100), rng.randint(mean_capacity // 2, 3 * mean_capacity // 2)
        model.require([*weighted(demands, served), (-capacity, site)], "<=", 0)
        model.minimise([(capacity + rng.randint(50, 150), site)])
        model.minimise(weighted((1 + int(math.dist(place, home)) for home in homes), served))
    for sources in columns(serves):
        model.require(count(sources), "=", 1)


def assignment(model: Model, rng: Random, agents: int, jobs: int) -> None:
    """Generalised assignment, with 80% of the capacity that a random assignment needs."""
    does = model.grid(agents, jobs)
    for own in does:
        loads = draws(rng, jobs, 5, 25)
        model.require(weighted(loads, own), "<=", 4 * sum(loads) // (5 * agents))
        model.minimise(weighted(draws(rng, jobs, 10, 50), own))
    for takers in columns(does):
        model.require(count(takers), "=", 1)


def roster(model: Model, rng: Random, nurses: int, days: int) -> None:
    """Three shifts a day. A nurse has fair hours, few nights, no early shift after a night, and a day off in six."""
    works = [model.grid(days, 3) for _ in range(nurses)]
    for own in works:
        shifts = [shift for day in own for shift in day]
        model.minimise(priced(rng, shifts, 9))
        model.require(count(shifts), ">=", 4 * days // 7)
        model.require(count(shifts), "<=", 5 * days // 7)
        model.require(count(day[2] for day in own), "<=", days // 4)
        for day in own:
            model.require(count(day), "<=", 1)
        for today, tomorrow in pairwise(own):
            model.require(count((today[2], tomorrow[0])), "<=", 1)
        for first in range(days - 5):
            model.require(count(shifts[3 * first : 3 * (first + 6)]), "<=", 5)
    for day_number in range(days):
        for staff, share in zip(columns([own[day_number] for own in works]), (4, 5, 6), strict=True):
            model.require(count(staff), ">=", nurses // share + rng.randint(0, 1))


def pigeons(model: Model, rng: Random, holes: int) -> None:
    """One pigeon too many, with the variables in random order. There is no solution."""
    shuffled = rng.sample(model.variables((holes + 1) * holes), (holes + 1) * holes)
    sits = [shuffled[first : first + holes] for first in range(0, len(shuffled), holes)]
    for places in sits:
        model.require(count(places), ">=", 1)
    for guests in columns(sits):
        model.require(count(guests), "<=", 1)


def bin_packing(model: Model, rng: Random, items: int) -> None:
    """The fewest bins. Any two items fit in one, so half as many bins as items are enough."""
    capacity, bins = 150, (items + 1) // 2
    used, holds, sizes = model.variables(bins), model.grid(bins, items), draws(rng, items, 20, capacity // 2)
    for one, contents in zip(used, holds, strict=True):
        model.require([*weighted(sizes, contents), (-capacity, one)], "<=", 0)
    for places in columns(holds):
        model.require(count(places), "=", 1)
    model.minimise(count(used))


def multiple_choice(model: Model, rng: Random, classes: int, options: int) -> None:
    """A knapsack that takes one option of each class. Heavier options tend to be worth more."""
    picks = model.grid(classes, options)
    for own in picks:
        model.require(count(own), "=", 1)
    packed, weights = [pick for own in picks for pick in own], draws(rng, classes * options, 1, 1000)
    model.require(weighted(weights, packed), "<=", 400 * classes)
    model.maximise(weighted((weight + rng.randint(1, 300) for weight in weights), packed))


def budget(model: Model, rng: Random, projects: int, years: int) -> None:
    """The most valuable projects within each year's budget. A project needs up to two earlier ones."""
    funded = model.variables(projects)
    for position, project in enumerate(funded):
        for needed in rng.sample(funded[:position], min(position, rng.randint(0, 2))):
            model.require([(1, needed), (-1, project)], ">=", 0)
    for _ in range(years):
        costs = draws(rng, projects, 1, 100)
        model.require(weighted(costs, funded), "<=", sum(costs) // 3)
    model.maximise(priced(rng, funded, 100))


def set_cover(model: Model, rng: Random, elements: int, sets: int) -> None:
    """Each element is in one set of twenty."""
    taken = model.variables(sets)
    for _ in range(elements):
        model.require(count(rng.sample(taken, sets // 20)), ">=", 1)
    model.minimise(priced(rng, taken, 100))


def auction(model: Model, rng: Random, goods: int, bids: int) -> None:
    """The winners among bids for bundles, each at about the sum of its goods' values."""
    values = draws(rng, goods, 10, 100)
    bundles = {bid: rng.sample(range(goods), rng.randint(2, 5)) for bid in model.variables(bids)}
    for bid, bundle in bundles.items():
        model.maximise([(sum(values[good] for good in bundle) * rng.randint(50, 150) // 100, bid)])
    for good in range(goods):
        if rivals := [bid for bid, bundle in bundles.items() if good in bundle]:
            model.require(count(rivals), "<=", 1)


def colouring(model: Model, rng: Random, vertices: int, colours: int) -> None:
    """The fewest colours for a random graph in which vertices that are equal modulo `colours` are not adjacent."""
    used, has = model.variables(colours), model.grid(vertices, colours)
    for own in has:
        model.require(count(own), "=", 1)
    for first, second in combinations(range(vertices), 2):
        if (second - first) % colours and rng.random() < 0.3:
            for colour, one, other in zip(used, has[first], has[second], strict=True):
                model.require([(1, one), (1, other), (-1, colour)], "<=", 0)
    model.minimise(count(used))


def subset_sum(model: Model, rng: Random, items: int, bits: int) -> None:
    """The fewest numbers that have the same sum as a hidden half of them."""
    taken, numbers = model.variables(items), draws(rng, items, 1, 2**bits - 1)
    model.require(weighted(numbers, taken), "=", sum(rng.sample(numbers, items // 2)))
    model.minimise(count(taken))


def long_rows(model: Model, rng: Random, rows: int, terms: int, bits: int) -> None:
    """Rows over all variables, `>=` and `<=` by turns. A hidden half of the variables meets each with 10% to spare."""
    variables = model.variables(terms)
    hidden = rng.sample(range(terms), terms // 2)
    for row in range(rows):
        coefficients = [1 << (bits - 1) | rng.getrandbits(bits - 1) for _ in variables]
        load = sum(coefficients[position] for position in hidden)
        if row % 2:
            model.require(weighted(coefficients, variables), "<=", load + load // 10)
        else:
            model.require(weighted(coefficients, variables), ">=", load - load // 10)
    model.minimise(priced(rng, variables, 1000))


Kind = Callable[[Model, Random], None]

# Most sizes take the better of SCIP and CP-SAT between 0.05 and 3 seconds.
ORDINARY: dict[str, Kind] = {
    "knapsack-small": partial(knapsack, items=500, bits=10),
    "knapsack-20bit": partial(knapsack, items=600, bits=20),
    "knapsack-45bit": partial(knapsack, items=300, bits=45),
    "knapsack-small-correlated": partial(knapsack, items=100, bits=10, correlated=True),
    "knapsack-20bit-correlated": partial(knapsack, items=50, bits=20, correlated=True),
    "knapsack-45bit-correlated": partial(knapsack, items=40, bits=45, correlated=True),
    "multiknapsack-small": partial(knapsack, items=60, bits=10, rows=5),
    "multiknapsack-20bit": partial(knapsack, items=80, bits=20, rows=4),
    "multiknapsack-45bit": partial(knapsack, items=80, bits=45, rows=3),
    "multiknapsack-small-correlated": partial(knapsack, items=25, bits=10, rows=3, correlated=True),
    "multiknapsack-20bit-correlated": partial(knapsack, items=22, bits=20, rows=3, correlated=True),
    "multiknapsack-45bit-correlated": partial(knapsack, items=22, bits=45, rows=2, correlated=True),
    "coins": partial(coins, size=600),
    "choose": partial(choose, size=2000),
    "quotas": partial(quotas, people=300, groups=25),
    "facility": partial(facility, sites=10, customers=30),
    "assignment": partial(assignment, agents=6, jobs=60),
    "roster": partial(roster, nurses=24, days=21),
    "pigeons": partial(pigeons, holes=80),
    "bin-packing": partial(bin_packing, items=30),
    "multiple-choice": partial(multiple_choice, classes=100, options=10),
    "budget": partial(budget, projects=150, years=3),
    "set-cover": partial(set_cover, elements=300, sets=1000),
    "auction": partial(auction, goods=60, bids=250),
    "colouring": partial(colouring, vertices=35, colours=8),
    "subset-sum": partial(subset_sum, items=30, bits=14),
}
# Branch-and-cut needs some seconds for these, and most of them in its tree.
HARD: dict[str, Kind] = {
    "facility-hard": partial(facility, sites=20, customers=50),
    "budget-hard": partial(budget, projects=300, years=6),
    "multiknapsack-hard": partial(knapsack, items=35, bits=10, rows=4, correlated=True),
}
LARGE: dict[str, Kind] = {
    "choose-100000": partial(choose, size=100_000),
    "long-rows": partial(long_rows, rows=1000, terms=10_000, bits=49),
}


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same files (1)")
    parser.add_argument("--kind", default="*", metavar="PATTERN", help="only the kinds whose names match")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--hard", action="store_true", help="the kinds with a deep tree instead")
    size.add_argument("--large", action="store_true", help="the large kinds instead, which take 230 MB")
    options = parser.parse_args(arguments)
    kinds = LARGE if options.large else HARD if options.hard else ORDINARY
    names = [name for name in kinds if fnmatchcase(name, options.kind)]
    if not names:
        parser.error(f"'{options.kind}' matches none of {', '.join(kinds)}")
    options.folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        model = Model()
        kinds[name](model, Random(f"{name} {options.seed}"))
        model.write(options.folder / f"{name}-{options.seed}.opb")


if __name__ == "__main__":
    main()
