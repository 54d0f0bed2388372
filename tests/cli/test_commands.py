from program import COVER, DATA, ProgramTest, run


def clause_lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if not line.startswith("c")]


class GenerateTest(ProgramTest):
    def test_the_bytes_never_change(self) -> None:
        answer = run("generate", "--variables", 150, "--satisfiable", "--seed", 1)
        self.assertEqual(answer.out, (DATA / "random-150.wcnf").read_text())

    def test_shape_and_range_are_as_asked(self) -> None:
        shape = ("generate", "--variables", 9, "--clauses", 20, "--width", 4)
        lines = [line.split() for line in clause_lines(run(*shape, "--min-weight", -3, "--max-weight", -2).out)]
        self.assertEqual([len({abs(int(word)) for word in line[1:-1]}) for line in lines], [4] * 20 + [1] * 9)
        self.assertEqual({line[0] for line in lines}, {"h", "2", "3"})
        self.assertEqual([line.split() for line in clause_lines(run(*shape).out)[:20]], lines[:20])
        self.assertNotEqual(clause_lines(run(*shape).out), clause_lines(run(*shape, "--seed", 1).out))

    def test_a_given_formula_becomes_hard(self) -> None:
        answer = run("generate", "--from", "-", "--min-weight", 2, "--max-weight", 2, stdin="p cnf 2 1\n1 -2 0\n%\n0\n")
        self.assertEqual(clause_lines(answer.out), ["h 1 -2 0", "2 -1 0", "2 -2 0"])

    def test_what_cannot_be_made_is_refused(self) -> None:
        self.assert_error(run("generate", "--variables", 2), "--width")
        self.assert_error(run("generate", "--min-weight", 11), "--max-weight")
        self.assert_error(run("generate", "--variables", 3, "--clauses", 200, "--satisfiable"), "fewer clauses")
        self.assert_error(run("generate", "--from", COVER), "expected a CNF")
        self.assert_error(run("generate", "--from", COVER, "--width", 4), "excludes")


class ConvertTest(ProgramTest):
    def test_dialects_convert_into_each_other(self) -> None:
        old = run("convert", "--to", "old-wcnf", COVER).out
        self.assertTrue(old.startswith("p wcnf 5 10 15\n15 1 2 0\n"))
        self.assertEqual(
            run("convert", "--to", "wcnf", "-", stdin=old).out.splitlines(), clause_lines(COVER.read_text())
        )

    def test_constraints_and_cuts_keep_the_optimum(self) -> None:
        self.assert_optimum(run("-", stdin=run("convert", "--to", "wcnf", DATA / "knapsack.opb").out), -15)
        problem = run("generate", "--variables", 30, "--satisfiable").out + "2.5 1 2 0\n-4 -3 4 0\n"
        for separator in ("lcca", "icca"):
            strengthened = run("convert", "--to", "wcnf", "--with-cuts", separator, "-", stdin=problem).out
            self.assertGreater(strengthened.count("h "), problem.count("h ") + 5)
            self.assert_optimum(run("-", stdin=strengthened), run("-", stdin=problem).cost)

    def test_the_time_for_cuts_also_ends_a_long_lp(self) -> None:
        # The root LP of this formula would outlast our patience.
        problem = self.file("large.wcnf", run("generate", "--variables", 30_000, "--ratio", 5).out)
        convert = ("convert", "--to", "opb", problem)
        self.assertEqual(run(*convert, "--with-cuts", "lcca", "--cut-seconds", 0).out, run(*convert).out)

    def test_weights_past_64_bits_are_written_whole(self) -> None:
        text = "min: -6e18 x1 -6e18 x2 +1e-30 x3 ;\n+1 x1 +1 x2 <= 1 ;\n+1 x3 >= 1 ;\n"
        expected = "-5999999999999999999." + "9" * 30
        for target in ("wcnf", "old-wcnf"):
            self.assert_optimum(run("-", stdin=run("convert", "--to", target, "-", stdin=text).out), expected)
        self.assert_optimum(
            run("-", stdin=run("convert", "--to", "opb", "-", stdin=text).out), expected.replace(".", "")
        )
        self.assertIn(" + 0." + "0" * 29 + "1 x3", run("convert", "--to", "lp", "-", stdin=text).out)

    def test_opb_keeps_to_the_strict_grammar(self) -> None:
        for text, written in (
            (
                "h 1 -2 0\n3 1 0\n",
                "* #variable= 3 #constraint= 2\nmin: -3 x1 +3 x3 ;\n+1 x1 -1 x2 >= 0 ;\n+1 x3 >= 1 ;\n",
            ),
            ("h 1 0\n", "* #variable= 1 #constraint= 1\nmin: +0 x1 ;\n+1 x1 >= 1 ;\n"),
            ("+1 x1 +1 x2 <= 1 ;", "* #variable= 2 #constraint= 1\n-1 x1 -1 x2 >= -1 ;\n"),
        ):
            self.assertEqual(run("convert", "--to", "opb", "-", stdin=text).out, written)

    def test_portable_wcnf_has_positive_integer_weights_and_no_empty_clause(self) -> None:
        text = "h 1 2 0\n-1.5 1 3 0\n0 2 0\n0.2 0\n-3 -2 0\n"
        answer = run("convert", "--to", "wcnf", "--portable", "-", stdin=text)
        comment, *clauses = answer.out.splitlines()
        self.assertEqual(clauses, ["h 1 2 0", "h -4 -1 0", "h -4 -3 0", "15 4 0", "30 2 0"])
        for told in (comment, answer.err):
            self.assertIn("cost * 0.1 - 4.3", told)
        self.assertEqual(run("convert", "--to", "wcnf", "--portable", "-", stdin="h 0\n").out, "h 1 0\nh -1 0\n")
        self.assert_error(run("convert", "--to", "lp", "--portable", COVER), "--portable is for")

    def test_a_clause_becomes_a_row(self) -> None:
        program = run("convert", "--to", "lp", "-", stdin="h 1 -7 0\n3 -1 0\n0.5 7 0\n").out
        self.assertIn("cost: + 3 x1 - 0.5 x7 + 0.5 one\nSubject To\n r1: + 1 x1 - 1 x7 >= 0\n", program)
        self.assertIn("2^53", run("convert", "--to", "mps", "-", stdin="9007199254740993 1 0").err)


class VerifyTest(ProgramTest):
    def test_the_last_of_several_models_counts(self) -> None:
        problem = self.file("problem.wcnf", "h 1 2 0\n3 -1 0\n4 -2 0\n")
        for output, code in (
            ("o 4\nv 01\no 3\nv 10\n", 0),
            ("o 4\nv -1 2 0\no 3\nv 1 -2\nv 0\n", 0),
            ("o 3\nv 10\no 3\nv 00\n", 2),
            ("v 10\no 3\n", 0),
            ("v 10\nv 00\n", 2),
            ("v 00\nv 10\n", 0),
            ("v 10\nv 1\n", 2),
            ("v 1\nv 0\n", 0),
            ("v 1 0\nv 0 0\n", 2),
            ("v 1 -2\nv -1 -2\n", 2),
            ("v -1 -2 0\nv 1\nv -2\n", 0),
            (run("--best", 3, problem).out, 0),
            ("o 3\nc solution 2 cost 5\nv 01\n", 2),
        ):
            self.assertEqual(run("verify", problem, "-", stdin=output).code, code, output)

    def test_each_fault_is_named(self) -> None:
        for problem, solution, fault in (
            (COVER, "v 10100", "hard clause 4 is falsified: 4 5 0"),
            (COVER, "v 1111", "variable 5 has no value"),
            (COVER, "o 6\nv 11010", "costs 7"),
            (DATA / "knapsack.opb", "v x1 x2 -x3 -x4 -x5", "+1 ~x1 +1 ~x2 >= 1"),
        ):
            answer = run("verify", problem, "-", stdin=solution)
            self.assertEqual(answer.code, 2)
            self.assertIn(fault, answer.out)
        self.assert_error(run("verify", COVER, "-", stdin="s UNKNOWN\n"), "no 'v' line")
        self.assert_error(run("verify", "-", "-"), "standard input")
