#pragma once

#include <functional>
#include <optional>

#include "proof/log.h"

namespace clausecut::proof {

/// What is known of a literal: its value, or else a literal that it implies by unit propagation, such as itself.
struct Image {
  std::optional<bool> value;
  Literal literal;
};
using Images = std::function<Image(Literal)>;

/// Turns `row`, which the log can find, into its image, and returns the derivation of that.
Derivation substitute(Log& log, Inequality& row, const Images& images);

/// Adds normal_row(`inequality`), given how `inequality` follows.
void add_normal_row(Log& log, const Inequality& inequality, Derivation derivation);
/// The same, and then the row that split_up() leaves of it. Its clauses follow by propagation.
void add_split_row(Log& log, const Inequality& inequality, Derivation derivation);
/// Replaces `row` by what split_up() makes of its image.
void rewrite_row(Log& log, const Inequality& row, const Images& images);

/// Derives that at most one of `literals` holds, where propagation from each makes the others false.
Lemma at_most_one_of(Log& log, ClauseView literals);
/// Adds, in that way, a row of which all literals but one must hold.
void add_at_most_one(Log& log, const Inequality& row);

}  // namespace clausecut::proof
