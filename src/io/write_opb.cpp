#include <algorithm>
#include <ostream>
#include <string>

#include "io/write.h"
#include "model/affine_sum.h"

namespace clausecut::io {
namespace {

std::ostream& write_factor(std::ostream& out, Literal literal) {
  return out << (literal.positive() ? " x" : " ~x") << literal.variable() + 1;
}

std::ostream& write_coefficient(std::ostream& out, const Decimal& coefficient) {
  return out << (coefficient.digits < 0 ? " " : " +") << coefficient.text();
}

// The grammar has no empty sum.
void write_opb_row(std::ostream& out, const Inequality& row) {
  for (const Term& term : row.terms) write_factor(write_coefficient(out, {term.coefficient}), term.literal);
  out << (row.terms.empty() ? " +0 x1 >= " : " >= ") << row.at_least << " ;\n";
}

void write_strict_row(std::ostream& out, const Inequality& row, const std::vector<int>& names) {
  const AffineSum surplus = AffineSum::surplus_of(row);
  for (const auto& [variable, coefficient] : surplus.entries) {
    out << (coefficient < 0 ? "" : "+") << static_cast<std::int64_t>(coefficient) << " x" << names[variable] << ' ';
  }
  out << (surplus.entries.empty() ? "+0 x1 >= " : ">= ") << static_cast<std::int64_t>(-surplus.constant) << " ;\n";
}

}  // namespace

void write_opb(std::ostream& out, const Problem& problem) {
  out << "* #variable= " << std::max<Variable>(problem.variable_count(), 1)
      << " #constraint= " << problem.hard().size() + problem.constraints().size() << '\n';
  const bool objective = !problem.soft().empty() || problem.maximizes();
  if (objective) out << (problem.maximizes() ? "max:" : "min:");
  for (std::size_t soft = 0; soft < problem.soft().size(); ++soft) {
    const Decimal weight = problem.in_user_sense(problem.weights()[soft]);
    write_coefficient(out, weight);
    for (const Literal literal : problem.soft()[soft]) write_factor(out, ~literal);
    // Nor has it a constant.
    if (problem.soft()[soft].empty()) write_coefficient(out << " x1", weight) << " ~x1";
  }
  if (objective) out << (problem.soft().empty() ? " +0 x1 ;\n" : " ;\n");
  for (const ClauseView clause : problem.hard()) write_opb_row(out, Inequality::of_clause(clause));
  for (const Inequality& row : problem.constraints()) write_opb_row(out, row);
}

int constant_name(const CnfOpt& form) { return form.names.empty() ? 1 : std::ranges::max(form.names) + 1; }

void write_opb(std::ostream& out, const Program& program, bool objective) {
  const CnfOpt& form = program.form;
  WideSum cost = program.objective;
  cost.drop_negations();
  const int fixed = cost.constant != 0 ? 1 : 0;
  const int one = constant_name(form);
  out << "* #variable= " << std::max(one - 1 + fixed, 1) << " #constraint= " << form.constraint_count() + fixed << '\n';
  if (objective) {
    out << "min:";
    for (const auto& [weight, literal] : cost.terms)
      write_coefficient(out, {weight}) << " x" << form.names[literal.variable()];
    if (fixed == 1) write_coefficient(out, {cost.constant}) << " x" << one;
    out << (cost.terms.empty() && fixed == 0 ? " +0 x1 ;\n" : " ;\n");
  }
  for (const ClauseView clause : form.clauses) write_strict_row(out, Inequality::of_clause(clause), form.names);
  for (const Inequality& row : form.rows) write_strict_row(out, row, form.names);
  if (fixed == 1) out << "+1 x" << one << " >= 1 ;\n";
}

}  // namespace clausecut::io
