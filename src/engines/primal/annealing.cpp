#include "engines/primal/strategy.h"

namespace clausecut::local {
namespace {

/// Sweeps over the variables. Hard clauses that a sweep leaves falsified get dearer, as Lagrange multipliers would.
class Annealing : public Strategy {
 public:
  Annealing(Walker& walker, Random& random, Work period)
      : walker_(walker), random_(random), period_(period), began_(walker.work()) {
    for (Variable variable = 0; variable < walker.variable_count(); ++variable) {
      if (walker.occurs(variable)) variables_.push_back(variable);
    }
    const double draw = random.fraction();
    temperature_ = hottest_ = Walker::kUnit * (kMinHeat + (kMaxHeat - kMinHeat) * draw * draw);
  }

  void step(Cost /*upper*/) override {
    walker_.risen().clear();
    while (next_ < variables_.size()) {
      const Variable variable = variables_[next_++];
      walker_.spend(5);
      const auto loss = -static_cast<double>(walker_.gain(variable, kHard) + walker_.gain(variable, kSoft)) -
                        walker_.row_gain(variable);
      if (loss < 0 || accepts(loss / temperature_)) return walker_.flip(variable);
    }
    end_sweep();
  }

 private:
  /// The range of the first temperature, in typical weights. The right one varies with the problem, so it is drawn.
  static constexpr double kMinHeat = 0.1;
  static constexpr double kMaxHeat = 3;
  /// The first temperature over the last.
  static constexpr double kCooling = 10;
  static constexpr int kSweepsPerFade = 10;
  static constexpr double kFade = 0.9;

  /// With a chance of about 1 / (1 + e^x). Plain arithmetic gives the same bits everywhere, which std::exp does not.
  bool accepts(double x) {
    if (x > 12) return false;
    walker_.spend(12);
    double power = 1 + x / 16;
    for (int squarings = 0; squarings < 4; ++squarings) power *= power;
    return random_.fraction() * (1 + power) < 1;
  }

  void end_sweep() {
    next_ = 0;
    walker_.spend(20);
    walker_.penalize_hard(Walker::kStep);
    if (++sweeps_ % kSweepsPerFade == 0) walker_.fade(kHard, kFade);
    const double progress = static_cast<double>((walker_.work() - began_) % period_) / static_cast<double>(period_);
    temperature_ = hottest_ / (1 + (kCooling - 1) * progress * progress);
  }

  Walker& walker_;
  Random& random_;
  Work period_;
  Work began_;
  std::vector<Variable> variables_;
  std::size_t next_ = 0;
  std::int64_t sweeps_ = 0;
  double hottest_;
  double temperature_;
};

}  // namespace

std::unique_ptr<Strategy> make_annealing(Walker& walker, Random& random, Work period) {
  return std::make_unique<Annealing>(walker, random, period);
}

}  // namespace clausecut::local
