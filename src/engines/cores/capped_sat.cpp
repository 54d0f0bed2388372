#include <algorithm>
#include <utility>

#include "engines/cores/capped_sat.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// The bits of a cap can sum to twice the weights, and the whole row must stay below 2^63.
constexpr Cost kMostCappedWeight = Cost{1} << 61;

}  // namespace

bool CappedSat::suits(const CnfOpt& problem) {
  Cost total = 0;
  for (const Weight weight : problem.weights) total += weight;
  return total < kMostCappedWeight;
}

bool CappedSat::prepare(Cost optimum, Work limit, const StopToken& stop) {
  sat_.set_stop(&stop);
  if (prepared_) return true;
  if (!oll_) {
    if (!problem_.hand_over_rest(loaded_, sat_, stop)) return false;
    oll_.emplace(problem_, sat_);
  }
  // Beside the LP, cores are a bonus that is not worth a wait.
  const Work enough = problem_.rows.empty() ? kUnlimitedWork : kTrialWork + kPassWork * problem_.literal_count();
  if (!oll_->run([optimum] { return optimum; }, std::min(limit, enough)) && work() < enough) return false;
  Reformulation& objective = oll_->objective();
  objective.count_pending();

  std::vector<Term> terms;
  for (const Literal term : problem_.terms()) terms.push_back({static_cast<std::int64_t>(problem_.weight(term)), term});
  given_ = add_cap_row(std::exchange(terms, {}), problem_.offset);
  // A term that is left out only weakens this row.
  Cost total = 0;
  for (const Literal term : objective.terms()) {
    total += objective.weight(term);
    if (total < kMostCappedWeight) terms.push_back({static_cast<std::int64_t>(objective.weight(term)), term});
  }
  if (objective.lower() > problem_.offset) rewritten_ = add_cap_row(std::move(terms), objective.lower());
  if (!problem_.rows.empty()) sat_.set_propagator(&lp_.emplace(problem_, sat::Cdcl::inside(sat_), given_.bits));
  return prepared_ = true;
}

CappedSat::CapRow CappedSat::add_cap_row(std::vector<Term> terms, Cost constant) {
  CapRow row{constant, 0, {}};
  for (Term& term : terms) {
    row.total += term.coefficient;
    term.coefficient = -term.coefficient;
  }
  for (std::int64_t value = 1; value <= row.total; value *= 2) {
    terms.push_back({value, row.bits.emplace_back(sat_.add_variable(), true)});
  }
  sat_.add_row({std::move(terms), 0});
  return row;
}

Clause CappedSat::at_most(Cost cap) const {
  Clause assumptions;
  for (const CapRow* row : {&rewritten_, &given_}) {
    const Cost room = std::min(cap - row->constant, row->total);
    for (std::size_t bit = row->bits.size(); bit-- > 0;) {
      assumptions.push_back((room >> bit & 1) != 0 ? row->bits[bit] : ~row->bits[bit]);
    }
  }
  return assumptions;
}

}  // namespace clausecut
