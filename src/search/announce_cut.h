#pragma once

#include <string_view>

#include "search/search.h"

namespace clausecut {

/// Counts a Clause Cut that an engine of the default method adds to its LP, checks it if the options ask for that, and
/// shows it to the user's observer.
void announce_cut(const Search& search, ClauseView cut, std::string_view separator);

/// Throws the error that names the separator of a cut that failed its check.
[[noreturn]] void reject_cut(const Search& search, const Inequality& cut, std::string_view separator);

}  // namespace clausecut
