#pragma once

#include "io/statement.h"
#include "search/search.h"

namespace clausecut {

/// How to search. A call takes a copy, which its callbacks then cannot change.
struct Settings {
  Options options;
  Extensions extensions;
  Optimizer optimizer;
  /// What a proof is about.
  io::Statement statement = {};
};

/// Throws std::invalid_argument if a setting is out of its range, or does not apply to the method.
void validate(const Options& options, const Extensions& extensions);
/// The same for what only a single solve can do, in an enumeration or a lexicographic solve.
void refuse_single_solve_options(const Options& options);

}  // namespace clausecut
