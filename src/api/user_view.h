#pragma once

#include <vector>

#include "clausecut/solver.h"
#include "model/lowering.h"
#include "model/problem.h"

// The search minimises, over variables that include the auxiliaries. Its user may maximise, and sees none of those.
namespace clausecut {

/// Throws std::invalid_argument unless a lazy constraint keeps to the user's `count` variables.
void require_declared(const Inequality& lazy_row, Variable count);
/// The problem's literals for the user's DIMACS numbers. Throws std::invalid_argument if one is no literal.
Clause from_user(const Problem& problem, const std::vector<int>& numbers);
/// The same for clauses of the user's literals.
ClauseList from_user(const Problem& problem, const ClauseList& clauses);
/// A value for each variable of the problem. The user's that `assignment` lacks are false.
Assignment from_user(const Problem& problem, Assignment assignment);

// These three take the user's literals, and leave the problem as it was if they throw.
void add_linear(Problem& problem, WideConstraint constraint);
void add_linear_if(Problem& problem, const std::vector<int>& conditions, WideConstraint constraint);
/// `weight` is minimised.
std::size_t add_soft_linear(Problem& problem, WideConstraint constraint, const Decimal& weight);
/// The same for a row that has its entries and terms, and no more.
void add_integer_row(Problem& problem, IntegerRow row, Relation relation, const Decimal& bound,
                     const std::vector<int>& conditions);

/// A cost in the user's sense, in the user's unit. If that is too coarse, it is rounded to the better side.
Cost shown_cost(const Problem& problem, const Decimal& cost);
/// DIMACS numbers for literals that are no auxiliaries.
std::vector<int> to_user(const Problem& problem, ClauseView literals);
Solution to_user(const Problem& problem, Solution solution);
/// Callbacks for the search, which call those of the user. They refer to `problem`.
Callbacks from_user(const Problem& problem, Callbacks callbacks);
/// Sets the upper bound of a result of the search, unless it has one, and turns its costs and bounds if the user
/// maximises.
void put_in_user_sense(Result& result, bool maximizes);
/// A model of the problem with its cost, which is still to be turned for a user who maximises.
Solution priced(const Problem& problem, Assignment model, const BigInteger& cost);

}  // namespace clausecut
