#pragma once

#include "api/progress_table.h"
#include "base/stopwatch.h"
#include "clausecut/solver.h"
#include "python/convert.h"

namespace clausecut::python {

/// Hands the lines of the command's progress table to a Python function, which the caller keeps alive. It must outlive
/// the solve that it follows.
class Progress {
 public:
  /// Joins the callbacks that the solver has.
  Progress(Solver& solver, nb::handle print)
      : print_(print), sign_(solver.maximizes() ? -1 : 1), table_(solver.maximizes(), solver.decimals()) {
    Callbacks& callbacks = solver.callbacks();
    callbacks.on_solution = [this, call = callbacks.on_solution](const Solution& solution) {
      cost_ = sign_ * solution.cost;
      show(table_.solution_row(stopwatch_.seconds(), lower_, cost_));
      if (call) call(solution);
    };
    auto& on_bound = solver.maximizes() ? callbacks.on_upper_bound : callbacks.on_lower_bound;
    on_bound = [this, call = on_bound](Cost bound) {
      lower_ = sign_ * bound;
      show_if_due();
      if (call) call(bound);
    };
    show(table_.header());
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void finish(const Result& result) {
    lower_ = sign_ < 0 ? -result.upper_bound : result.lower_bound;
    show(table_.row(stopwatch_.seconds(), lower_, cost_));
  }

 private:
  void show_if_due() {
    if (table_.is_due(stopwatch_.seconds())) show(table_.row(stopwatch_.seconds(), lower_, cost_));
  }
  void show(const std::string& line) const {
    with_gil([&] { call_python(print_, line.c_str()); });
  }

  nb::handle print_;
  int sign_;
  ProgressTable table_;
  Stopwatch stopwatch_;
  Cost lower_ = -kInfiniteCost;  // these two as if minimising
  Cost cost_ = kInfiniteCost;
};

}  // namespace clausecut::python
