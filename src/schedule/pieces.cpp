#include "schedule/pieces.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "base/technique.h"
#include "engines/cores/core_search.h"
#include "engines/special/tables/bucket_elimination.h"
#include "presolve/partition.h"
#include "proof/goal.h"
#include "search/turn.h"

namespace clausecut {
namespace {

constexpr Variable kLeastPieceVariables = 16;  // the set-up of a search against the time of each of its cores
/// What a piece may spend in the first pass for each variable and literal, and how that grows from pass to pass.
constexpr Work kFirstPassWork = 5000;
constexpr Work kPassGrowth = 8;
constexpr Work kLastLimitedPassWork = 1'000'000'000;
/// A solution of the whole takes long to check, so it is offered only after this part of it has been searched.
constexpr std::size_t kReportsPerPass = 4;

/// The best solution and the lower bound of each piece, and what they make together.
class Assembly {
 public:
  Assembly(const Search& search, const Partition& partition)
      : search_(search),
        partition_(partition),
        model_(search.bounds.incumbent().value_or(Assignment())),
        pieces_(partition.size()),
        open_(pieces_.size()),
        unsolved_(model_.empty() ? pieces_.size() : 0),
        lower_(search.problem.offset) {
    for (Piece& piece : pieces_) piece.solved = !model_.empty();
    model_.resize(search.problem.variable_count());
    std::size_t cursor = 0;
    for (DerivedClause& clause : search.store.read(cursor)) {
      if (clause.validity != Validity::kImplied || clause.literals.empty()) continue;
      const std::size_t piece = partition.piece_of(clause.literals.front());
      if (!std::ranges::all_of(clause.literals, [&](Literal literal) { return partition.piece_of(literal) == piece; }))
        continue;
      for (Literal& literal : clause.literals) literal = partition.image_of(literal);
      pieces_[piece].lemmas.push_back(std::move(clause.literals));
    }
  }

  /// Calls `run` on each open one of the first `count` pieces, with an effort of `work` for each variable and literal.
  void pass(const Optimizer& run, Work work, std::size_t count) {
    for (std::size_t piece = 0; piece < count && !search_.over(); ++piece) {
      if (!pieces_[piece].closed) improve(piece, run, work);
      if (unreported_ * kReportsPerPass > model_.size()) report();
    }
    report();
  }

  /// After the last pass.
  void prove_bound() {
    if (search_.proof == nullptr || lower_ == kInfiniteCost) return;
    Cost bound = search_.problem.offset;
    const Derivation sum = sum_of_bounds(pieces_.size(), bound);
    if (bound > search_.proof->goal().lower()) search_.proof->goal().raise_lower(bound, sum);
  }

 private:
  struct Piece {
    Cost lower = 0;
    /// Whether `model_` holds a solution of it.
    bool solved = false;
    bool closed = false;
    /// Clause Cuts, in its own numbering.
    std::vector<Clause> lemmas = {};
    /// Under a proof: that it costs at least `proved`, unless that is 0.
    proof::Lemma bound = {};
    Cost proved = 0;
  };

  /// Derives what the pieces other than `except` cost at least, and adds that to `bound`.
  Derivation sum_of_bounds(std::size_t except, Cost& bound) const {
    Derivation sum;
    for (std::size_t number = 0; number < pieces_.size(); ++number) {
      if (number == except) continue;
      bound += pieces_[number].proved;
      if (pieces_[number].bound) {
        sum.add(pieces_[number].bound.id());
        continue;
      }
      for (const Variable variable : partition_.variables(number)) {
        for (const bool sign : {true, false})
          sum.add_literal({variable, sign}, search_.problem.weight({variable, sign}));
      }
    }
    return sum;
  }

  void improve(std::size_t number, const Optimizer& run, Work work) {
    Piece& piece = pieces_[number];
    const CnfOpt problem = partition_.problem(number);
    const std::span<const Variable> variables = partition_.variables(number);
    const Work size = problem.literal_count() + problem.variable_count();
    const Work effort = (open_ == 1 && work > kFirstPassWork) || work > kLastLimitedPassWork
                            ? search_.effort
                            : std::min(search_.effort, work * size);
    // In a proof, the last open piece takes its cutoff from that of the whole.
    std::optional<proof::LinkedGoal> last_goal;
    std::optional<proof::PieceGoal> goal;
    if (search_.proof != nullptr && open_ == 1) {
      Cost others = search_.problem.offset;
      const Derivation link = sum_of_bounds(number, others);
      last_goal.emplace(*search_.proof, variables, problem, link, others);
    } else if (search_.proof != nullptr) {
      goal.emplace(*search_.proof, variables, problem, piece.proved);
    }
    // Beside a long search, a report costs little.
    const bool report_at_once = last_goal || effort > kFirstPassWork * std::ssize(model_);
    unreported_ += variables.size();

    const auto take_model = [&](const Assignment& model) {
      for (Variable image = 0; image < variables.size(); ++image) model_[variables[image]] = model[image];
      if (!std::exchange(piece.solved, true)) --unsolved_;
      if (report_at_once) report();
      const Cost cost = problem.cost(model);
      if (goal) goal->lower_upper(cost);
      return cost;
    };
    const auto take_bound = [&](Cost lower) {
      lower_ = lower == kInfiniteCost ? lower : lower_ + lower - std::exchange(piece.lower, lower);
      if (report_at_once || lower == kInfiniteCost) search_.bounds.raise_lower(lower_);
    };
    Bounds bounds(problem, take_model, take_bound);
    if (piece.solved) {
      Assignment start(variables.size());
      for (Variable image = 0; image < variables.size(); ++image) start[image] = model_[variables[image]];
      bounds.offer(start);
    }
    bounds.raise_lower(piece.lower);

    ClauseStore store;
    for (const Clause& lemma : piece.lemmas) store.add(lemma, Validity::kImplied, this);
    Statistics statistics;
    const Extensions extensions = with_bounds_shown(
        search_.extensions,
        [others = static_cast<double>(lower_ - piece.lower)](double bound) { return others + bound; });
    run({problem, search_.options, extensions, bounds, store, statistics, stop_, effort,
         goal        ? &goal->log()
         : last_goal ? &last_goal->log()
                     : nullptr,
         search_.nodes});
    if (proof::Lemma bound = goal ? goal->finish() : proof::Lemma()) {
      piece.bound = std::move(bound);
      piece.proved = goal->lower();
    }
    add_effort(search_.statistics, statistics);
    piece.closed = bounds.closed();
    if (piece.closed) --open_;
    keep_lemmas(store, number);
    if (number + 1 < pieces_.size() || !statistics.root_bound || lower_ == kInfiniteCost) return;
    // The LP of the largest piece stands for that of the whole, with the other pieces at their bounds.
    const auto others = static_cast<double>(lower_ - piece.lower);
    search_.statistics.root_lp_bound = others + statistics.root_lp_bound.value_or(0);
    search_.statistics.root_bound = others + *statistics.root_bound;
  }

  void keep_lemmas(const ClauseStore& store, std::size_t number) {
    std::size_t cursor = 0;
    for (DerivedClause& clause : store.read(cursor, this)) {
      if (clause.validity != Validity::kImplied) continue;
      if (!pieces_[number].closed && search_.proof == nullptr) pieces_[number].lemmas.push_back(clause.literals);
      for (Literal& literal : clause.literals)
        literal = {partition_.variables(number)[literal.variable()], literal.positive()};
      search_.store.add(clause.literals, Validity::kImplied);
    }
  }

  void report() {
    unreported_ = 0;
    // The engines have been credited with the bounds of the pieces already.
    search_.bounds.raise_lower(lower_);
    std::optional<Turn> turn;
    if (Turn::engine().empty()) turn.emplace(search_, Technique::kComponents);
    if (unsolved_ == 0) search_.bounds.offer(model_);
  }

  const Search& search_;
  const Partition& partition_;
  /// A bound from an earlier solve can close the whole while a piece is still open.
  StopToken stop_{std::numeric_limits<double>::infinity(), [this] { return search_.over(); }};
  Assignment model_;
  std::vector<Piece> pieces_;
  std::size_t open_;
  std::size_t unsolved_;
  Cost lower_;
  /// The variables of the pieces since the last report.
  std::size_t unreported_ = 0;
};

/// Most pieces are too easy to be worth a presolve or a thread.
void take_first_look(const Search& search) {
  const bool automatic = search.options.method == Method::kAuto;
  if (automatic && uses(search.options, Technique::kElimination)) {
    Turn turn(search, Technique::kElimination);
    BucketElimination tables(search);
    turn.spend(tables.run(1));
    if (tables.remaining_work() < search.effort) turn.spend(tables.run(kUnlimitedWork));
  }
  if (automatic && !uses(search.options, Technique::kCores)) return;
  Turn turn(search, Technique::kCores);
  CoreSearch engine(search, search.options.seed);
  for (Work left = search.effort; left > 0 && !search.over();)
    left -= turn.spend(engine.run(std::min(left, 2 * kPollWork)));
  engine.prove_bound();
}

}  // namespace

bool try_pieces(const Search& search, const Optimizer& run, Variable least_variables) {
  const Partition partition(search.problem, least_variables);
  if (partition.size() < 2) return false;
  Assembly assembly(search, partition);
  // A piece that is most of the problem is searched as the whole would be.
  const bool lopsided = 2 * partition.variables(partition.size() - 1).size() > search.problem.variable_count();
  assembly.pass(take_first_look, kFirstPassWork, partition.size() - (lopsided ? 1 : 0));
  // A pass without a limit leaves a piece open only if `run` was told to end.
  for (Work work = kFirstPassWork; work <= kLastLimitedPassWork &&
                                   work * search.problem.literal_count() / kPassGrowth <= search.effort &&
                                   !search.over();)
    assembly.pass(run, work *= kPassGrowth, partition.size());
  assembly.prove_bound();
  return true;
}

void run_in_pieces(const Search& search, const Optimizer& run) {
  const CnfOpt& problem = search.problem;
  const bool wanted = uses(search.options, Technique::kComponents) &&
                      problem.clauses.size() < std::numeric_limits<std::uint32_t>::max();
  if (!wanted || !try_pieces(search, run, kLeastPieceVariables)) run(search);
}

}  // namespace clausecut
