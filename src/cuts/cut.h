#pragma once

#include <optional>
#include <span>
#include <string>

#include "clausecut/inequality.h"

namespace clausecut {

/// The same inequality with each variable once and every coefficient positive. Throws std::invalid_argument if it has
/// a variable beyond `variables`, or a number too large for the LP.
Inequality normalized_cut(const Inequality& cut, Variable variables);
/// The same, with an error that names the separator.
Inequality well_formed_cut(const Inequality& proposed, Variable variables, const std::string& separator);

/// The clause whose inequality `cut` is, if there is one.
std::optional<Clause> clause_of(const Inequality& cut);

/// `names` holds each variable's DIMACS number.
Inequality in_input_numbering(Inequality cut, std::span<const int> names);

/// For messages, in the manner of OPB: "1 x3 + 2 ~x5 >= 2". A long cut is abridged.
std::string describe_cut(const Inequality& cut);

}  // namespace clausecut
