#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <vector>

#include "cuts/sat_oracle.h"
#include "search/relaxation/relaxation.h"
#include "search/search.h"

namespace clausecut {

inline constexpr auto kSeparatorNames = std::to_array<std::string_view>(
    {"lcca", "icca", "implied", "short-clauses", "cliques", "covers", "mir", "zero-half", "gomory", "parity"});

using Separators = std::vector<std::shared_ptr<Separator>>;

/// Whether it comes from built_in_separator().
bool is_built_in(const std::shared_ptr<Separator>& separator);
bool has_built_in(const Separators& separators, std::string_view name);
/// A user's own separator expects all of the problem's variables, and one thread.
bool has_plug_ins(const Extensions& extensions);

/// The separator that `chosen` stands for, on this LP and this oracle. A plug-in stands for itself.
std::shared_ptr<Separator> instantiate(const std::shared_ptr<Separator>& chosen, const Search& search,
                                       Relaxation& relaxation, SatOracle& oracle);

}  // namespace clausecut
