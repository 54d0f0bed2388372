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
    BigInteger top = 1;
    for (std::size_t soft = 0; soft < problem.soft().size(); ++soft) top += abs(problem.weights()[soft]);
    hard_mark = Decimal{top, -problem.weights().places()}.text();
    out << "p wcnf " << problem.variable_count() << ' ' << problem.hard().size() + problem.soft().size() << ' '
        << hard_mark << '\n';
  }
  for (const ClauseView clause : problem.hard()) write_literals(out << hard_mark << ' ', clause);
  for (std::size_t index = 0; index < problem.soft().size(); ++index) {
    write_literals(out << problem.weights().as_decimal(index).text() << ' ', problem.soft()[index]);
  }
}

void write_cnf(std::ostream& out, const ClauseList& clauses, Variable variables) {
  for (const Literal literal : clauses.literals()) variables = std::max(variables, literal.variable() + 1);
  out << "p cnf " << variables << ' ' << clauses.size() << '\n';
  for (const ClauseView clause : clauses) write_literals(out, clause);
}

}  // namespace clausecut::io
