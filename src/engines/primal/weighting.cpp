#include <algorithm>
#include <limits>

#include "engines/primal/strategy.h"

namespace clausecut::local {
namespace {

/// Minimises the penalties of the falsified hard clauses plus a price times those of the soft ones. At a local
/// minimum, whatever keeps it from being a better solution gets dearer: each falsified hard clause or row, and the
/// price if the cost is too high.
class Weighting : public Strategy {
 public:
  Weighting(Walker& walker, Random& random, WeightingStyle style)
      : walker_(walker), random_(random), style_(style), listed_(walker.variable_count()) {
    if (walker.hard_count() > 0) return;
    style_.guided = true;
    style_.price_step = 0;
    price_ = list_price_ = 1;
  }

  void step(Cost upper) override {
    list_risen();
    Move move = best_sampled();
    if (!walker_.violated_rows().empty()) sample_row(move);
    if (move.gain > 0) return walker_.flip(move.variable);
    penalize_hard();
    if (walker_.cost() >= upper) raise_price();
    if (style_.guided && walker_.feasible()) penalize_soft();
    force_flip();
  }

 private:
  /// The best of a sample is nearly the best of all, and varies the path.
  static constexpr std::size_t kSampleSize = 30;
  static constexpr double kNoise = 0.01;
  static constexpr double kFade = 0.5;
  /// The list of candidates is drawn up for a price this much higher, so that it need not be redone at each rise.
  static constexpr double kPriceMargin = 1.15;
  /// Guidance: one of this many soft clauses gets the extra penalty, and they fade after this many for each one paid.
  static constexpr int kSoftSampleSize = 8;
  static constexpr std::size_t kSoftMemory = 15;

  struct Move {
    Variable variable = kMaxVariables;
    double gain = -std::numeric_limits<double>::infinity();
  };

  double gain(Variable variable, double price) const {
    return static_cast<double>(walker_.gain(variable, kHard)) +
           price * static_cast<double>(walker_.gain(variable, kSoft));
  }
  bool promising(Variable variable) const { return gain(variable, price_) > 0 || gain(variable, list_price_) > 0; }

  /// Ties go to the variable that has waited longest.
  void consider(Variable variable, Move& best) {
    const double own = gain(variable, price_) + walker_.row_gain(variable);
    if (own > best.gain || (own == best.gain && walker_.flipped_at(variable) < walker_.flipped_at(best.variable))) {
      best = {variable, own};
    }
  }

  void list(Variable variable) {
    if (listed_[variable] != 0 || !promising(variable)) return;
    listed_[variable] = 1;
    candidates_.push_back(variable);
  }

  void list_risen() {
    walker_.spend(20 + 3 * walker_.risen().size());
    for (const Variable variable : walker_.risen()) list(variable);
    walker_.risen().clear();
  }

  Move best_sampled() {
    Move best;
    const bool all = candidates_.size() <= kSampleSize;
    for (std::size_t tried = 0; tried < std::min(candidates_.size(), kSampleSize);) {
      walker_.spend(8);
      Variable& variable = candidates_[all ? tried : random_.below(candidates_.size())];
      if (!promising(variable)) {
        listed_[variable] = 0;
        variable = candidates_.back();
        candidates_.pop_back();
        continue;
      }
      if (!is_tabu(variable)) consider(variable, best);
      ++tried;
    }
    return best;
  }

  /// The false literals of a violated row, from a random place on.
  void sample_row(Move& best) {
    const std::vector<Term>& terms = walker_.row(pick(walker_.violated_rows())).terms;
    std::size_t place = random_.below(terms.size());
    for (std::size_t seen = 0, found = 0; seen < terms.size() && found < kSampleSize; ++seen) {
      place = place + 1 == terms.size() ? 0 : place + 1;
      const Literal literal = terms[place].literal;
      walker_.spend(3);
      if (walker_.is_true(literal) || is_tabu(literal.variable())) continue;
      consider(literal.variable(), best);
      ++found;
    }
  }

  bool is_tabu(Variable variable) const {
    return variable == forced_ && walker_.flips() < walker_.flipped_at(variable) + style_.tenure;
  }

  void penalize_hard() {
    hard_growth_ += static_cast<double>(walker_.penalize_hard(Walker::kUnit));
    if (hard_growth_ <= style_.memory * static_cast<double>(walker_.hard_count())) return;
    walker_.fade(kHard, kFade);
    hard_growth_ *= kFade;
    price_ *= kFade;
    list_price_ *= kFade;
  }

  void raise_price() {
    price_ += style_.price_step;
    if (price_ <= list_price_) return;
    list_price_ = price_ * kPriceMargin;
    for (const ClauseId id : walker_.falsified(kSoft)) {
      walker_.spend(4 + 3 * walker_.clause(id).size());
      for (const Literal literal : walker_.clause(id)) list(literal.variable());
    }
  }

  /// As in guided local search: the clause that costs most for how often it has been penalised.
  void penalize_soft() {
    const auto paid = walker_.falsified(kSoft);
    if (paid.empty()) return;
    const auto utility = [&](ClauseId id) {
      const Score first = walker_.first_penalty(id);
      return static_cast<double>(first) / static_cast<double>(Walker::kStep + walker_.penalty(id) - first);
    };
    walker_.spend(12 * kSoftSampleSize);
    ClauseId best = pick(paid);
    for (int tried = 1; tried < kSoftSampleSize; ++tried) best = std::ranges::max(best, pick(paid), {}, utility);
    walker_.penalize(best, Walker::kStep);
    if (++soft_growth_ <= kSoftMemory * paid.size()) return;
    walker_.fade(kSoft, kFade);
    soft_growth_ /= 2;
  }

  void force_flip() {
    Move best;
    const std::size_t rows = walker_.violated_rows().size();
    if (rows > 0 && random_.below(rows + walker_.falsified(kHard).size()) < rows) {
      sample_row(best);
      forced_ = best.variable;
      if (forced_ != kMaxVariables) walker_.flip(forced_);
      return;
    }
    const auto falsified = walker_.falsified(walker_.falsified(kHard).empty() ? kSoft : kHard);
    if (falsified.empty()) return;
    const ClauseView clause = walker_.clause(pick(falsified));
    if (random_.fraction() < kNoise) return walker_.flip(pick(clause).variable());
    if (walker_.hard_count() == 0) return;  // The penalties of soft clauses do better alone.
    walker_.spend(4 * clause.size());
    for (const Literal literal : clause) consider(literal.variable(), best);
    forced_ = best.variable;
    walker_.flip(forced_);
  }

  template <typename Item>
  Item pick(std::span<const Item> items) {
    return items[random_.below(items.size())];
  }

  Walker& walker_;
  Random& random_;
  WeightingStyle style_;
  /// Every variable whose flip gains at a price up to `list_price_`, and some that have ceased to.
  std::vector<Variable> candidates_;
  std::vector<std::uint8_t> listed_;
  double price_ = 0;
  double list_price_ = 0;
  double hard_growth_ = 0;
  std::size_t soft_growth_ = 0;
  Variable forced_ = kMaxVariables;
};

}  // namespace

std::unique_ptr<Strategy> make_weighting(Walker& walker, Random& random, WeightingStyle style) {
  return std::make_unique<Weighting>(walker, random, style);
}

}  // namespace clausecut::local
