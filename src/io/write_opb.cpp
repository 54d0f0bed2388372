#include <algorithm>
#include <ostream>
#include <string>

#include "io/write.h"

namespace clausecut::io {
namespace {

std::ostream& write_factor(std::ostream& out, Literal literal) {
  return out << (literal.positive() ? " x" : " ~x") << literal.variable() + 1;
}

std::ostream& write_coefficient(std::ostream& out, Cost coefficient, int decimals = 0) {
  return out << (coefficient < 0 ? " " : " +") << to_string(coefficient, decimals);
}

// The grammar has no empty sum.
void write_opb_row(std::ostream& out, const Inequality& row) {
  for (const Term& term : row.terms) write_factor(write_coefficient(out, term.coefficient), term.literal);
  out << (row.terms.empty() ? " +0 x1 >= " : " >= ") << row.at_least << " ;\n";
}

}  // namespace

void write_opb(std::ostream& out, const Problem& problem) {
  out << "* #variable= " << std::max<Variable>(problem.variable_count(), 1)
      << " #constraint= " << problem.hard().size() + problem.constraints().size() << '\n';
  if (!problem.soft().empty()) out << (problem.maximizes() ? "max:" : "min:");
  for (std::size_t soft = 0; soft < problem.soft().size(); ++soft) {
    const Cost weight = problem.maximizes() ? -problem.weights()[soft] : problem.weights()[soft];
    write_coefficient(out, weight, problem.decimals());
    for (const Literal literal : problem.soft()[soft]) write_factor(out, ~literal);
    // Nor has it a constant.
    if (problem.soft()[soft].empty()) write_coefficient(out << " x1", weight, problem.decimals()) << " ~x1";
  }
  if (!problem.soft().empty()) out << " ;\n";
  for (const ClauseView clause : problem.hard()) write_opb_row(out, Inequality::of_clause(clause));
  for (const Inequality& row : problem.constraints()) write_opb_row(out, row);
}

void write_opb(std::ostream& out, const CnfOpt& form) {
  const auto named = [&](Literal literal) { return Literal(form.names[literal.variable()] - 1, literal.positive()); };
  const auto write_row = [&](Inequality row) {
    for (Term& term : row.terms) term.literal = named(term.literal);
    write_opb_row(out, row);
  };
  out << "* #variable= " << (form.names.empty() ? 1 : std::ranges::max(form.names))
      << " #constraint= " << form.constraint_count() << "\nmin:";
  for (std::uint32_t index = 0; index < form.weights.size(); ++index) {
    if (form.weights[index] > 0) {
      write_factor(write_coefficient(out, form.weights[index]), named(Literal::from_index(index)));
    }
  }
  if (form.offset != 0) write_coefficient(write_coefficient(out, form.offset) << " x1", form.offset) << " ~x1";
  out << " ;\n";
  for (const ClauseView clause : form.clauses) write_row(Inequality::of_clause(clause));
  for (const Inequality& row : form.rows) write_row(row);
}

}  // namespace clausecut::io
