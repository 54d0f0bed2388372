"""The options that steer and watch a search."""

import itertools
import json
import random
import re

from program import ProgramTest, run


class Controls(ProgramTest):
    def rules(self, variables=100):
        path = self.folder / "rules.wcnf"
        run("generate", "--variables", variables, "--ratio", 3.7, "--satisfiable", "-o", path)
        return path

    def stats(self, *arguments):
        answer = run("--stats", self.folder / "stats.json", *arguments)
        return answer, json.loads((self.folder / "stats.json").read_text())

    def test_engines_account_for_solutions_and_are_named_in_the_log(self):
        answer, stats = self.stats("--set", "delay=0", self.rules())
        finders = {row["name"] for row in stats["engines"] if row["solutions"]}
        self.assertEqual(set(re.findall(r"^c \|.*% +\d+  (\S+)$", answer.out, re.M)), finders)
        self.assertTrue(finders)
        for row in stats["engines"]:
            self.assertRegex(answer.out, rf"(?m)^c {row['name']} +{row['work']} ")

    def test_a_constant_needs_a_known_name_and_a_value_in_its_range(self):
        self.assert_error(run("--sett", "delay=1", self.rules()), "not expected: --sett")
        self.assert_error(run("--set", "dealy=1", self.rules()), "no parameter 'dealy'")
        self.assert_error(run("--set", "delay=-1", self.rules()), "from 0 to 1000")
        self.assert_error(run("--set", "delay", self.rules()), "'=' and a number")

    def test_separators_are_chosen_in_order(self):
        for method in ("milp", "auto"):
            _, stats = self.stats("--method", method, "--separators", "gomory,icca", "--node-limit", 1, self.rules())
            self.assertEqual([row["name"] for row in stats["separators"]][:2], ["gomory", "icca"])
            self.assertTrue(all(row["calls"] for row in stats["separators"][:2]))
            self.assertEqual(stats["nodes"], 1)
        self.assert_error(run("--separators", "clique", self.rules()), "no separator 'clique'")

    def test_the_default_is_traced(self):
        _, stats = self.stats("--without", "tree,cores", "--trace", self.folder / "trace", self.rules(50))
        lines = (self.folder / "trace").read_text().splitlines()
        self.assertEqual(len(lines), sum(row["calls"] for row in stats["separators"]))
        self.assertTrue(lines)

    def test_an_option_that_does_not_apply_is_refused_before_any_file_is_touched(self):
        trace = self.file("trace", "old")
        self.assert_error(run("--method", "core", "--trace", trace, self.rules()), "does not apply to the method core")
        self.assert_error(run("--method", "lcca", "--without", "lp", self.rules()), "leaving out lp does not apply")
        self.assert_error(run("--best", 2, "--gap", 0.1, self.rules()), "only a single solve")
        self.assertEqual(trace.read_text(), "old")

    def test_an_empty_file_is_filled_in_place_so_that_its_holder_can_read_it(self):
        with self.file("stats.json", "").open() as held:
            run("--stats", self.folder / "stats.json", self.rules(20))
            self.assertEqual(json.load(held)["status"], "OPTIMUM FOUND")

    def test_a_gap_ends_the_search(self):
        answer, stats = self.stats("--gap", 0.3, self.rules())
        self.assertEqual((answer.code, stats["status"]), (10, "SATISFIABLE"))
        self.assertLessEqual(stats["cost"] - stats["lower_bound"], 0.3 * stats["cost"])

    def conflict(self, name, text):
        answer = run("-q", "--explain", self.file(name, text))
        self.assertEqual((answer.code, answer.out.splitlines()[0]), (20, "s UNSATISFIABLE"))
        return [int(line) for line in answer.lines("c conflict line")]

    def test_a_conflict_names_clauses_products_and_the_top(self):
        self.assertEqual(self.conflict("a.wcnf", "c x\nh 1 2 0\n3 1 0\nh 3 0\nh -1 0\nh -2 0\n"), [2, 5, 6])
        self.assertEqual(self.conflict("b.opb", "+1 a b +1 c >= 1 ;\n+1 a b >= 1 ;\n+1 a = 0 ;\n"), [2, 3])
        self.assertEqual(self.conflict("c.wbo", "soft: 3 ;\n[5] +1 x1 >= 1 ;\n+1 x2 = 1 ;\n+1 x1 = 0 ;\n"), [1, 4])
        self.assertEqual(run("--explain", self.rules(20)).lines("c conflict"), [])

    def test_a_conflict_is_minimal(self):
        tests = {">=": int.__ge__, "<=": int.__le__, "=": int.__eq__, "!=": int.__ne__}
        draw = random.Random(1)
        for _ in range(25):
            rules, allowed = [], []
            while not allowed or set.intersection(*allowed):
                terms = [(draw.randint(-4, 4), draw.randrange(6)) for _ in range(4)]
                relation, bound = draw.choice(list(tests)), draw.randint(-2, 2)
                rules.append(" ".join(f"{c:+} x{v + 1}" for c, v in terms) + f" {relation} {bound} ;\n")
                every = itertools.product((0, 1), repeat=6)
                allowed.append({x for x in every if tests[relation](sum(c * x[v] for c, v in terms), bound)})
            named = [allowed[line - 1] for line in self.conflict("a.opb", "".join(rules))]
            self.assertFalse(set.intersection(*named))
            for rest in itertools.combinations(named, len(named) - 1):
                self.assertTrue(not rest or set.intersection(*rest))
