#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

#include "io/write.h"
#include "model/affine_sum.h"

namespace clausecut::io {
namespace {

/// Some readers of the LP format limit the length of a line.
constexpr std::size_t kLpTermsPerLine = 8;

/// A coefficient for each variable, since MPS declares a column only by its entries, and then the constant.
std::vector<Decimal> objective_coefficients(const Program& program) {
  WideSum objective = program.objective;
  objective.drop_negations();
  std::vector<Decimal> coefficients(program.form.variable_count() + 1, {0, -program.places});
  for (const WideTerm& term : objective.terms) coefficients[term.literal.variable()].digits = term.coefficient;
  coefficients.back().digits = objective.constant;
  return coefficients;
}

std::size_t milp_row_count(const CnfOpt& problem) { return problem.clauses.size() + problem.rows.size(); }

/// The row says that this sum is at least 0.
AffineSum row_sum(const CnfOpt& problem, std::size_t row) {
  const std::size_t clauses = problem.clauses.size();
  return AffineSum::surplus_of(row < clauses ? Inequality::of_clause(problem.clauses[row])
                                             : problem.rows[row - clauses]);
}

std::ostream& write_lp_coefficient(std::ostream& out, std::size_t position, const Decimal& coefficient) {
  if (position > 0 && position % kLpTermsPerLine == 0) out << "\n ";
  return coefficient.digits < 0 ? out << " - " << (-coefficient).text() : out << " + " << coefficient.text();
}

}  // namespace

void write_lp(std::ostream& out, const Program& program) {
  const CnfOpt& problem = program.form;
  const std::vector<Decimal> objective = objective_coefficients(program);
  out << "Minimize\n cost:";
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    write_lp_coefficient(out, variable, objective[variable]) << " x" << problem.names[variable];
  }
  write_lp_coefficient(out, 0, objective.back()) << " one\nSubject To\n";
  for (std::size_t row = 0; row < milp_row_count(problem); ++row) {
    const AffineSum sum = row_sum(problem, row);
    out << " r" << row + 1 << ':';
    for (std::size_t at = 0; at < sum.entries.size(); ++at) {
      write_lp_coefficient(out, at, {sum.entries[at].coefficient}) << " x" << problem.names[sum.entries[at].variable];
    }
    out << (sum.entries.empty() ? " 0 one >= " : " >= ") << to_string(-sum.constant) << '\n';
  }
  out << "Bounds\n one = 1\nBinaries\n";
  for (const int name : problem.names) out << " x" << name << '\n';
  out << "End\n";
}

void write_mps(std::ostream& out, const Program& program) {
  const CnfOpt& problem = program.form;
  struct Cell {
    std::size_t row;
    Cost coefficient;
  };
  std::vector<std::vector<Cell>> columns(problem.variable_count());
  std::vector<Cost> bounds;
  out << "NAME clausecut FREE\nROWS\n N cost\n";
  for (std::size_t row = 0; row < milp_row_count(problem); ++row) {
    out << " G r" << row + 1 << '\n';
    const AffineSum sum = row_sum(problem, row);
    for (const auto& entry : sum.entries) columns[entry.variable].push_back({row, entry.coefficient});
    bounds.push_back(-sum.constant);
  }

  const std::vector<Decimal> objective = objective_coefficients(program);
  out << "COLUMNS\n MARKER 'MARKER' 'INTORG'\n";
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    const int name = problem.names[variable];
    out << " x" << name << " cost " << objective[variable].text() << '\n';
    for (const Cell& cell : columns[variable]) {
      out << " x" << name << " r" << cell.row + 1 << ' ' << to_string(cell.coefficient) << '\n';
    }
  }
  out << " MARKER 'MARKER' 'INTEND'\n one cost " << objective.back().text() << "\nRHS\n";
  for (std::size_t row = 0; row < bounds.size(); ++row) {
    if (bounds[row] != 0) out << " rhs r" << row + 1 << ' ' << to_string(bounds[row]) << '\n';
  }
  out << "BOUNDS\n FX bound one 1\n";
  for (const int name : problem.names) out << " UP bound x" << name << " 1\n";
  out << "ENDATA\n";
}

}  // namespace clausecut::io
