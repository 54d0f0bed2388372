#include "search/pieces/pieces.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "base/technique.h"
#include "search/core/core_search.h"
#include "search/pieces/partition.h"
#include "search/structure/bucket_elimination.h"

namespace clausecut {
namespace {

/// Smaller problems stay whole, as pieces hand no derived clauses to a later solve.
constexpr Variable kLeastSplitVariables = 20'000;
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
        pieces_(partition.size(), {.solved = !model_.empty()}),
        open_(pieces_.size()),
        unsolved_(model_.empty() ? pieces_.size() : 0),
        lower_(search.problem.offset) {
    model_.resize(search.problem.variable_count());
  }

  /// Calls `run` on each open piece, with an effort of `work` for each of its variables and literals.
  void pass(const Optimizer& run, Work work) {
    for (std::size_t piece = 0; piece < pieces_.size() && !search_.over(); ++piece) {
      if (!pieces_[piece].closed) improve(piece, run, work);
      if (unreported_ * kReportsPerPass > model_.size()) report();
    }
    report();
  }

 private:
  struct Piece {
    Cost lower = 0;
    /// Whether `model_` holds a solution of it.
    bool solved = false;
    bool closed = false;
  };

  void improve(std::size_t number, const Optimizer& run, Work work) {
    Piece& piece = pieces_[number];
    const CnfOpt problem = partition_.problem(number);
    const std::span<const Variable> variables = partition_.variables(number);
    const Work size = std::ssize(problem.clauses.literals()) + problem.variable_count();
    const Work effort =
        (open_ == 1 && work > kFirstPassWork) || work > kLastLimitedPassWork ? kUnlimitedWork : work * size;
    // Beside a long search, a report costs little.
    const bool report_at_once = effort > kFirstPassWork * std::ssize(model_);
    unreported_ += variables.size();

    const auto take_model = [&](const Assignment& model) {
      for (Variable image = 0; image < variables.size(); ++image) model_[variables[image]] = model[image];
      if (!std::exchange(piece.solved, true)) --unsolved_;
      if (report_at_once) report();
      return problem.cost(model);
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
    Statistics statistics;
    run({problem, search_.options, search_.extensions, bounds, store, statistics, stop_, effort});
    add_effort(search_.statistics, statistics);
    piece.closed = bounds.closed();
    if (piece.closed) --open_;
  }

  void report() {
    unreported_ = 0;
    if (unsolved_ == 0) search_.bounds.offer(model_);
    search_.bounds.raise_lower(lower_);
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
    BucketElimination tables(search);
    tables.run(1);
    if (tables.remaining_work() < search.effort) tables.run(kUnlimitedWork);
  }
  if (automatic && !uses(search.options, Technique::kCores)) return;
  CoreSearch engine(search, search.options.seed);
  for (Work left = search.effort; left > 0 && !search.over();) left -= engine.run(std::min<Work>(left, 1'000'000));
}

}  // namespace

bool try_pieces(const Search& search, const Optimizer& run, Variable least_variables) {
  const Partition partition(search.problem, least_variables);
  for (std::size_t piece = 0; piece < partition.size(); ++piece) {
    if (2 * partition.variables(piece).size() > search.problem.variable_count()) return false;
  }
  Assembly assembly(search, partition);
  assembly.pass(take_first_look, kFirstPassWork);
  // A pass without a limit leaves a piece open only if `run` was told to end.
  for (Work work = kFirstPassWork; work <= kLastLimitedPassWork && !search.over();)
    assembly.pass(run, work *= kPassGrowth);
  return true;
}

void run_in_pieces(const Search& search, const Optimizer& run) {
  const CnfOpt& problem = search.problem;
  const bool wanted = uses(search.options, Technique::kComponents) && problem.rows.empty() &&
                      problem.variable_count() >= kLeastSplitVariables &&
                      problem.clauses.size() < std::numeric_limits<std::uint32_t>::max();
  if (!wanted || !try_pieces(search, run, kLeastPieceVariables)) run(search);
}

}  // namespace clausecut
