// How a solve calls back into Python.
#pragma once

#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <chrono>
#include <cmath>
#include <functional>
#include <thread>

#include "api/dimacs.h"
#include "clausecut/solver.h"
#include "python/convert.h"
#include "python/gil.h"
#include "python/separator.h"

namespace clausecut::python {

// Taking the GIL can mean waiting for another thread, so a search does it only this often.
inline constexpr std::chrono::milliseconds kTimeBetweenSignalChecks{20};

// Python runs signal handlers on its main thread only, so it is the calling thread that must look for them.
inline std::function<bool()> make_stop_check(nb::handle should_stop) {
  using Clock = std::chrono::steady_clock;
  return [should_stop, caller = std::this_thread::get_id(), due = Clock::time_point()]() mutable {
    if (std::this_thread::get_id() != caller || Clock::now() < due) return false;
    return with_gil([&] {
      due = Clock::now() + kTimeBetweenSignalChecks;
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      return !should_stop.is_none() && static_cast<bool>(nb::bool_(call_python(should_stop)));
    });
  };
}

inline Extensions to_extensions(const Solver& solver, nb::handle hooks) {
  const auto hook = [&](const char* name) { return nb::handle(nb::getattr(hooks, name).ptr()); };
  const double unit = std::pow(10.0, -solver.decimals());
  const double turned = solver.maximizes() ? -unit : unit;
  Extensions extensions;
  for (const nb::handle named : hook("separators")) {
    const auto name = nb::cast<std::string>(named[0]);
    const nb::object separate = named[1];
    extensions.separators.push_back(separate.is_none() ? built_in_separator(name)
                                                       : make_separator(name, separate, unit));
  }
  if (!hook("select_clause").is_none()) extensions.select_clause = make_selection_rule(hook("select_clause"), unit);
  if (const nb::handle call = hook("on_cut"); !call.is_none()) {
    extensions.on_cut = [call](const Inequality& cut, std::string_view separator) {
      with_gil([&] { call_python(call, from_inequality(cut), separator); });
    };
  }
  if (const nb::handle call = hook("on_round"); !call.is_none()) {
    extensions.on_round = [call, turned](const CutRound& round) {
      with_gil([&] {
        call_python(call, round.round, round.separator, turned * round.bound, round.cuts, round.length_before,
                    round.length_after, round.sat_calls, round.known_clauses, round.lp_seconds, round.seconds,
                    round.sat_seconds, round.scan_seconds, round.strengthen_seconds);
      });
    };
  }
  if (const nb::handle call = hook("on_node"); !call.is_none()) {
    extensions.on_node = [call, turned](const NodeReport& node) {
      with_gil([&] { call_python(call, node.depth, turned * node.bound, by_name(node.point, node.names)); });
    };
  }
  return extensions;
}

// `hooks` keeps its members alive for the call, so nothing here counts references without the GIL.
inline void set_hooks(Solver& solver, nb::handle hooks) {
  const auto hook = [&](const char* name) { return nb::handle(nb::getattr(hooks, name).ptr()); };
  Callbacks& callbacks = solver.callbacks() = {};
  callbacks.should_stop = make_stop_check(hook("should_stop"));
  if (const nb::handle call = hook("on_solution"); !call.is_none()) {
    callbacks.on_solution = [call](const Solution& solution) {
      with_gil([&] {
        call_python(call, from_cost(solution.exact_cost), from_assignment(solution.model, solution.integers));
      });
    };
  }
  const auto bound_callback = [&](const char* name) -> std::function<void(Cost)> {
    const nb::handle call = hook(name);
    if (call.is_none()) return {};
    return [call, decimals = solver.decimals()](Cost bound) {
      with_gil([&] { call_python(call, from_cost(to_string(bound, decimals))); });
    };
  };
  callbacks.on_lower_bound = bound_callback("on_lower_bound");
  callbacks.on_upper_bound = bound_callback("on_upper_bound");
  if (const nb::handle call = hook("lazy_constraints"); !call.is_none()) {
    callbacks.lazy_constraints = [call](const Solution& candidate) {
      return with_gil([&] {
        return to_inequalities(
            call_python(call, from_cost(candidate.exact_cost), from_assignment(candidate.model, candidate.integers)),
            [](nb::handle literal) { return checked_literal(to_literal(literal)); });
      });
    };
  }
  solver.extensions() = to_extensions(solver, hooks);
}

}  // namespace clausecut::python
