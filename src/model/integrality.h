#pragma once

#include <cstdint>
#include <optional>

#include "model/integers.h"

namespace clausecut {

/// Gives each continuous column the decimal places that some optimum needs, whatever the objective and the values of
/// the other variables. Returns a column for which it knows no such number, if there is one. Rows must be merged.
///
/// A column that an equation defines needs the places of that equation. The others must have coefficients of one size
/// in each row, in a pattern that is totally unimodular: then each vertex has the places of the data.
std::optional<std::uint32_t> imply_integrality(Integers& integers);

}  // namespace clausecut
