#pragma once

#include <iosfwd>

#include "base/clause_list.h"
#include "model/cnfopt.h"
#include "model/problem.h"
#include "model/program.h"

namespace clausecut::io {

enum class Dialect {
  kCurrent,  ///< Since 2022: no header, and `h` marks a hard clause.
  kOld,      ///< With a `p wcnf` header and a top weight.
};

/// `problem` must have no linear constraints.
void write_wcnf(std::ostream& out, const Problem& problem, Dialect dialect);

/// Variable n is `xn`. A soft clause is the product of its negated literals in the objective.
void write_opb(std::ostream& out, const Problem& problem);
/// In the strict grammar of the competitions: linear, with integers, `>=` and no negated literal. The variables have
/// their names. The objective's constant, if there is one, is the coefficient of constant_name(), which a last
/// constraint fixes at 1. Without `objective` there is no `min:` line.
void write_opb(std::ostream& out, const Program& program, bool objective);
int constant_name(const CnfOpt& form);

/// DIMACS CNF. The header declares at least `variables`.
void write_cnf(std::ostream& out, const ClauseList& clauses, Variable variables);

/// The 0/1 program with a row for each clause and each row of the form, in the CPLEX LP format or in free MPS.
/// Variable n is `xn`. The objective's constant is the coefficient of `one`, a variable fixed at 1, because solvers
/// disagree on every other way to write it.
void write_lp(std::ostream& out, const Program& program);
void write_mps(std::ostream& out, const Program& program);
/// The same formats for a problem that was read from one of them, with its own columns, rows and names.
void write_lp(std::ostream& out, const Problem& problem);
void write_mps(std::ostream& out, const Problem& problem);

}  // namespace clausecut::io
