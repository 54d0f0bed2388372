#pragma once

#include <functional>
#include <optional>

#include "search/search.h"

namespace clausecut {

/// Runs `run` on another problem with the same optimum, from the model `start` if there is one. `restore` turns each of
/// its models into one of the search's problem with the same cost. Nothing but solutions and bounds comes back.
/// `proof` is over the other problem's variables.
void run_on_stand_in(const Search& search, const CnfOpt& problem, proof::Log* proof,
                     const std::optional<Assignment>& start,
                     const std::function<Assignment(const Assignment&)>& restore, const Optimizer& run);

}  // namespace clausecut
