#pragma once

#include <iosfwd>

#include "base/clause_list.h"
#include "model/cnfopt.h"
#include "model/problem.h"

namespace clausecut::io {

enum class Dialect {
  kCurrent,  ///< Since 2022: no header, and `h` marks a hard clause.
  kOld,      ///< With a `p wcnf` header and a top weight.
};

/// `problem` must have no linear constraints.
void write_wcnf(std::ostream& out, const Problem& problem, Dialect dialect);

/// Variable n is `xn`. A soft clause is the product of its negated literals in the objective.
void write_opb(std::ostream& out, const Problem& problem);
/// Linear, with integer weights and a `min:` line. The variables have their names.
void write_opb(std::ostream& out, const CnfOpt& form);

/// DIMACS CNF. The header declares at least `variables`.
void write_cnf(std::ostream& out, const ClauseList& clauses, Variable variables);

/// The 0/1 program with a row for each clause and each row of `problem`, in the CPLEX LP format or in free MPS.
/// Variable n is `xn`. The objective's constant is the coefficient of `one`, a variable fixed at 1, because solvers
/// disagree on every other way to write it. Costs count units of 10^-`decimals`.
void write_lp(std::ostream& out, const CnfOpt& problem, int decimals);
void write_mps(std::ostream& out, const CnfOpt& problem, int decimals);

}  // namespace clausecut::io
