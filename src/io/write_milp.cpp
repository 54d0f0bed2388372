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

/// Lists every variable, since MPS declares a column only by its entries.
AffineSum objective_sum(const CnfOpt& problem) {
  AffineSum sum{{}, problem.offset};
  for (std::uint32_t index = 0; index < problem.weights.size(); ++index) {
    sum.add(Literal::from_index(index), problem.weights[index]);
  }
  return sum;
}

std::size_t milp_row_count(const CnfOpt& problem) { return problem.clauses.size() + problem.rows.size(); }

/// The row says that this sum is at least 0.
AffineSum row_sum(const CnfOpt& problem, std::size_t row) {
  const std::size_t clauses = problem.clauses.size();
  return AffineSum::surplus_of(row < clauses ? Inequality::of_clause(problem.clauses[row])
                                             : problem.rows[row - clauses]);
}

std::string signed_coefficient(Cost coefficient, int decimals) {
  return coefficient < 0 ? " - " + to_string(-coefficient, decimals) : " + " + to_string(coefficient, decimals);
}

void write_lp_terms(std::ostream& out, const CnfOpt& problem, const AffineSum& sum, int decimals) {
  for (std::size_t i = 0; i < sum.entries.size(); ++i) {
    if (i > 0 && i % kLpTermsPerLine == 0) out << "\n ";
    out << signed_coefficient(sum.entries[i].coefficient, decimals) << " x" << problem.names[sum.entries[i].variable];
  }
}

}  // namespace

void write_lp(std::ostream& out, const CnfOpt& problem, int decimals) {
  const AffineSum objective = objective_sum(problem);
  write_lp_terms(out << "Minimize\n cost:", problem, objective, decimals);
  out << signed_coefficient(objective.constant, decimals) << " one\nSubject To\n";
  for (std::size_t row = 0; row < milp_row_count(problem); ++row) {
    const AffineSum sum = row_sum(problem, row);
    write_lp_terms(out << " r" << row + 1 << ':', problem, sum, 0);
    out << (sum.entries.empty() ? " 0 one >= " : " >= ") << to_string(-sum.constant) << '\n';
  }
  out << "Bounds\n one = 1\nBinaries\n";
  for (const int name : problem.names) out << " x" << name << '\n';
  out << "End\n";
}

void write_mps(std::ostream& out, const CnfOpt& problem, int decimals) {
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

  const AffineSum objective = objective_sum(problem);
  out << "COLUMNS\n MARKER 'MARKER' 'INTORG'\n";
  for (const auto& entry : objective.entries) {
    const int name = problem.names[entry.variable];
    out << " x" << name << " cost " << to_string(entry.coefficient, decimals) << '\n';
    for (const Cell& cell : columns[entry.variable]) {
      out << " x" << name << " r" << cell.row + 1 << ' ' << to_string(cell.coefficient) << '\n';
    }
  }
  out << " MARKER 'MARKER' 'INTEND'\n one cost " << to_string(objective.constant, decimals) << "\nRHS\n";
  for (std::size_t row = 0; row < bounds.size(); ++row) {
    if (bounds[row] != 0) out << " rhs r" << row + 1 << ' ' << to_string(bounds[row]) << '\n';
  }
  out << "BOUNDS\n FX bound one 1\n";
  for (const int name : problem.names) out << " UP bound x" << name << " 1\n";
  out << "ENDATA\n";
}

}  // namespace clausecut::io
