// The native half of the Python package. It trades in plain values; clausecut/_solver.py gives them their shape.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/set.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <system_error>
#include <thread>

#include "clausecut/solver.h"
#include "python/convert.h"
#include "python/separator.h"

namespace clausecut::python {
namespace {

// Taking the GIL can mean waiting for another thread, so a search does it only this often.
constexpr std::chrono::milliseconds kTimeBetweenSignalChecks{20};

Options to_options(nb::handle given) {
  Options options;
  const auto read = [&]<typename Value>(const char* name, Value& value) {
    if (!nb::try_cast(given.attr(name), value)) {
      throw std::invalid_argument("option " + std::string(name) + " cannot be " + nb::repr(given.attr(name)).c_str());
    }
  };
  options.method = static_cast<Method>(to_integer(given.attr("method")));
  read("time_limit", options.time_limit);
  read("threads", options.threads);
  read("seed", options.seed);
  read("max_cuts", options.max_cuts);
  read("cut_seconds", options.cut_seconds);
  read("tree_cuts", options.tree_cuts);
  read("check_cuts", options.check_cuts);
  read("count_feasible_nodes", options.count_feasible_nodes);
  read("without", options.without);
  return options;
}

// Python runs signal handlers on its main thread only, so it is the calling thread that must look for them.
std::function<bool()> make_stop_check(nb::handle should_stop) {
  using Clock = std::chrono::steady_clock;
  return [should_stop, caller = std::this_thread::get_id(), due = Clock::time_point()]() mutable {
    if (std::this_thread::get_id() != caller || Clock::now() < due) return false;
    const nb::gil_scoped_acquire gil;
    due = Clock::now() + kTimeBetweenSignalChecks;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    return !should_stop.is_none() && static_cast<bool>(nb::bool_(should_stop()));
  };
}

// `hooks` keeps its members alive for the call, so nothing here counts references without the GIL.
void set_hooks(Solver& solver, nb::handle hooks) {
  const auto hook = [&](const char* name) { return nb::handle(nb::getattr(hooks, name).ptr()); };
  Callbacks& callbacks = solver.callbacks() = {};
  Extensions& extensions = solver.extensions() = {};
  callbacks.should_stop = make_stop_check(hook("should_stop"));
  if (const nb::handle call = hook("on_solution"); !call.is_none()) {
    callbacks.on_solution = [call](const Solution& solution) {
      const nb::gil_scoped_acquire gil;
      call(from_cost(solution.cost), from_assignment(solution.model));
    };
  }
  if (const nb::handle call = hook("on_lower_bound"); !call.is_none()) {
    callbacks.on_lower_bound = [call](Cost bound) {
      const nb::gil_scoped_acquire gil;
      call(from_cost(bound));
    };
  }
  if (const nb::handle call = hook("on_cut"); !call.is_none()) {
    extensions.on_cut = [call](const Inequality& cut, std::string_view separator) {
      const nb::gil_scoped_acquire gil;
      nb::list terms;
      for (const Term& term : cut.terms) terms.append(nb::make_tuple(term.coefficient, term.literal.dimacs()));
      call(terms, cut.at_least, separator);
    };
  }
  for (const nb::handle named : hook("separators")) {
    extensions.separators.push_back(make_separator(nb::cast<std::string>(named[0]), nb::object(named[1])));
  }
}

nb::dict from_statistics(const Statistics& statistics) {
  nb::dict values;
  values["seconds"] = statistics.seconds;
  values["initial_sat_seconds"] = statistics.initial_sat_seconds;
  values["nodes"] = statistics.nodes;
  values["feasible_nodes"] = statistics.feasible_nodes;
  values["cuts"] = statistics.cuts;
  values["mean_cut_length"] = statistics.mean_cut_length();
  values["cores"] = statistics.cores;
  values["conflicts"] = statistics.conflicts;
  values["lp_iterations"] = statistics.lp_iterations;
  values["root_lp_bound"] = statistics.root_lp_bound;
  values["root_bound"] = statistics.root_bound;
  values["integral_root"] = statistics.integral_root;
  return values;
}

nb::tuple from_result(const Result& result) {
  return nb::make_tuple(static_cast<int>(result.status), from_cost(result.cost), from_assignment(result.model),
                        from_cost(result.lower_bound), result.falsified, from_statistics(result.statistics),
                        result.out_of_memory);
}

// Variables that are not listed are false.
Assignment to_assignment(nb::handle literals, int variable_count) {
  Assignment assignment(variable_count);
  Assignment listed(variable_count);
  for (const int number : to_literals(literals)) {
    if (number == 0) throw std::invalid_argument("0 is no literal: a model is a list like [1, -2, 3]");
    const Literal literal = Literal::from_dimacs(number);
    if (literal.variable() >= assignment.size()) continue;
    if (listed[literal.variable()] && !holds(assignment, literal)) {
      throw std::invalid_argument("a model cannot hold both " + std::to_string(number) + " and its negation");
    }
    listed[literal.variable()] = true;
    assignment[literal.variable()] = literal.positive();
  }
  return assignment;
}

// The GIL guards `solving`, which keeps other Python threads out while the GIL is released.
struct Native {
  Solver solver;
  bool solving = false;

  Solver& idle() {
    if (solving) throw std::logic_error("the solver is solving: only interrupt() may be called");
    return solver;
  }

  template <typename Call>
  auto run(nb::handle options, nb::handle hooks, Call call) {
    const Options converted = to_options(options);
    idle().options() = converted;
    solving = true;
    const auto finish = [](Native* self) { self->solving = false; };
    const std::unique_ptr<Native, decltype(finish)> guard(this, finish);
    set_hooks(solver, hooks);
    const nb::gil_scoped_release release;
    return call();
  }
};

nb::tuple read_file(const nb::bytes& path, bool hard_cnf) {
  const std::string name(path.c_str(), path.size());
  std::vector<std::string> warnings;
  std::optional<Native> native;
  {
    const nb::gil_scoped_release release;
    native = Native{Solver::from_file(name, {hard_cnf, [&](const std::string& text) { warnings.push_back(text); }})};
  }
  nb::list texts;
  for (const std::string& text : warnings) texts.append(nb::bytes(text.data(), text.size()));
  return nb::make_tuple(std::move(*native), texts);
}

// Converting an argument can run Python code, and so another thread: idle() must come after it.
void bind_changes(nb::class_<Native>& type) {
  type.def("variable_count", [](Native& self) { return self.solver.variable_count(); })
      .def("decimals", [](Native& self) { return self.solver.decimals(); })
      .def("new_variable", [](Native& self) { return self.idle().new_variable(); })
      .def("set_decimals", [](Native& self, int decimals) { self.idle().set_decimals(decimals); })
      .def("declare_variables",
           [](Native& self, nb::handle count) {
             const int number = to_literal(count);
             self.idle().declare_variables(number);
           })
      .def("add_hard",
           [](Native& self, nb::handle clause) {
             const std::vector<int> literals = to_literals(clause);
             self.idle().add_hard(literals);
           })
      .def("add_soft",
           [](Native& self, nb::handle clause, std::int64_t weight) {
             const std::vector<int> literals = to_literals(clause);
             return self.idle().add_soft(literals, weight);
           })
      .def("set_weight",
           [](Native& self, std::size_t soft, std::int64_t weight) { self.idle().set_weight(soft, weight); })
      .def("add_linear",
           [](Native& self, nb::handle pairs, int relation, nb::handle bound) {
             std::vector<LinearTerm> terms;
             for (const nb::handle pair : pairs) terms.push_back({to_integer(pair[0]), to_literal(pair[1])});
             const std::int64_t number = to_integer(bound);
             self.idle().add_linear(terms, static_cast<Relation>(relation), number);
           })
      .def("set_start", [](Native& self, nb::handle model) {
        const Assignment start = to_assignment(model, self.solver.variable_count());
        self.idle().set_start(start);
      });
}

void bind_questions(nb::class_<Native>& type) {
  type.def("interrupt", [](Native& self) { self.solver.interrupt(); })
      .def("evaluate",
           [](Native& self, nb::handle model) {
             const Assignment assignment = to_assignment(model, self.solver.variable_count());
             return from_cost(self.solver.evaluate(assignment).value_or(kInfiniteCost));
           })
      .def("solve",
           [](Native& self, nb::handle assumptions, nb::handle options, nb::handle hooks) {
             const std::vector<int> literals = to_literals(assumptions);
             return from_result(self.run(options, hooks, [&] { return self.solver.solve(literals); }));
           })
      .def("enumerate", [](Native& self, nb::handle assumptions, nb::handle options, nb::handle hooks, bool only_optima,
                           std::size_t limit, nb::handle distinct_on, nb::handle visit) {
        const std::vector<int> literals = to_literals(assumptions);
        const Enumeration which{only_optima, limit, to_literals(distinct_on)};
        const auto forward = [visit](const Solution& solution) {
          const nb::gil_scoped_acquire gil;
          return nb::cast<bool>(visit(from_cost(solution.cost), from_assignment(solution.model)));
        };
        const EnumerationResult outcome =
            self.run(options, hooks, [&] { return self.solver.enumerate(which, forward, literals); });
        return nb::make_tuple(from_result(outcome.best), outcome.complete);
      });
}

// A message can quote a path or a token of a file, which need not be UTF-8.
void translate_exception(const std::exception_ptr& exception, void* /*payload*/) {
  const auto text_of = [](const std::exception& error) { return nb::steal(PyUnicode_DecodeFSDefault(error.what())); };
  try {
    std::rethrow_exception(exception);
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code().value(), text_of(error)).ptr());
  } catch (const std::invalid_argument& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error).ptr());
  }
}

}  // namespace
}  // namespace clausecut::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace clausecut::python;
  nb::register_exception_translator(translate_exception);
  module.attr("version") = clausecut::version();
  bind_separation_context(module);
  nb::class_<Native> type(module, "Native");
  type.def(nb::init<>());
  bind_changes(type);
  bind_questions(type);
  module.def("read_file", read_file);
}
