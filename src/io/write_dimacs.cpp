#include <algorithm>
#include <ostream>
#include <string>

#include "io/write.h"

namespace clausecut::io {
namespace {

void write_literals(std::ostream& out, ClauseView clause) {
  for (const Literal literal : clause) out << literal.dimacs() << ' ';
  out << "0\n";
}

}  // namespace

void write_wcnf(std::ostream& out, const Problem& problem, Dialect dialect) {
  std::string hard_mark = "h";
  if (dialect == Dialect::kOld) {
    Cost top = 1;
    for (const std::int64_t weight : problem.weights()) top += std::max(weight, -weight);
    hard_mark = to_string(top, problem.decimals());
    out << "p wcnf " << problem.variable_count() << ' ' << problem.hard().size() + problem.soft().size() << ' '
        << hard_mark << '\n';
  }
  for (const ClauseView clause : problem.hard()) write_literals(out << hard_mark << ' ', clause);
  for (std::size_t index = 0; index < problem.soft().size(); ++index) {
    write_literals(out << to_string(problem.weights()[index], problem.decimals()) << ' ', problem.soft()[index]);
  }
}

void write_cnf(std::ostream& out, const ClauseList& clauses, Variable variables) {
  for (const Literal literal : clauses.literals()) variables = std::max(variables, literal.variable() + 1);
  out << "p cnf " << variables << ' ' << clauses.size() << '\n';
  for (const ClauseView clause : clauses) write_literals(out, clause);
}

}  // namespace clausecut::io
