#include "cuts/split_variable.h"

#include <cstdint>
#include <numeric>
#include <vector>

namespace clausecut {
namespace {

/// Each round lets the scores see one implication further.
constexpr int kSplitScoreRounds = 3;
/// A clause counts this many times as much as one with a literal more.
constexpr double kShorterClauseFactor = 3.3;
/// Keeps the score of a literal that is in no clause above 0.
constexpr double kBaseSplitScore = 0.003;

/// The clauses that are not yet satisfied, without their false literals.
ClauseList open_clauses(const ClauseList& clauses, const std::vector<std::uint8_t>& is_true) {
  ClauseList open;
  Clause rest;
  for (const ClauseView clause : clauses) {
    unsigned satisfied = 0;
    for (const Literal literal : clause) satisfied |= is_true[literal.index()];
    if (satisfied != 0) continue;
    rest.clear();
    for (const Literal literal : clause) {
      if (is_true[(~literal).index()] == 0) rest.push_back(literal);
    }
    open.add(rest);
  }
  return open;
}

/// A literal's score says how much its falsity constrains the rest. A clause adds to it as far as the clause's other
/// literals, which that pushes towards truth, constrain the rest in turn. The mean over `free_literals` stays near 1.
std::vector<double> refined_scores(const ClauseList& open, const std::vector<double>& scores, double free_literals) {
  std::vector<double> refined(scores.size(), kBaseSplitScore);
  for (const ClauseView clause : open) {
    double product = 1;
    for (const Literal literal : clause) product *= scores[(~literal).index()] * (1 / kShorterClauseFactor);
    for (const Literal literal : clause) refined[literal.index()] += product / scores[(~literal).index()];
  }
  const double scale = free_literals / std::accumulate(refined.begin(), refined.end(), 0.0);
  for (double& score : refined) score *= scale;
  return refined;
}

}  // namespace

std::optional<Variable> split_variable(const CnfOpt& problem, const SatSolver& sat, ClauseView assigned) {
  std::vector<std::uint8_t> is_true(2 * std::size_t{problem.variable_count()});
  for (std::uint32_t index = 0; index < is_true.size(); ++index)
    is_true[index] = sat.is_fixed(Literal::from_index(index));
  for (const Literal literal : assigned) is_true[literal.index()] = 1;
  const ClauseList open = open_clauses(problem.clauses, is_true);
  if (open.literals().empty()) return std::nullopt;

  const double free_literals =
      static_cast<double>(is_true.size()) - 2 * std::accumulate(is_true.begin(), is_true.end(), 0.0);
  std::vector<double> scores(is_true.size(), 1);
  for (int round = 0; round < kSplitScoreRounds; ++round) scores = refined_scores(open, scores, free_literals);
  const auto balance = [&](Literal literal) { return scores[literal.index()] * scores[(~literal).index()]; };
  return std::ranges::max(open.literals(), {}, balance).variable();
}

}  // namespace clausecut
