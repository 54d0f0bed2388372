// The native half of the Python package. It trades in plain values; clausecut/_solver.py gives them their shape.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/set.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <limits>
#include <memory>
#include <sstream>
#include <system_error>
#include <thread>

#include "api/conversion.h"
#include "api/driver.h"
#include "api/user_view.h"
#include "clausecut/solver.h"
#include "io/number.h"
#include "io/read.h"
#include "io/write.h"
#include "model/snapshot.h"
#include "python/convert.h"
#include "python/gil.h"
#include "python/progress.h"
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
  read("separators_in_search", options.separators_in_search);
  read("check_cuts", options.check_cuts);
  read("count_feasible_nodes", options.count_feasible_nodes);
  read("without", options.without);
  read("proof", options.proof);
  read("proof_problem", options.proof_problem);
  return options;
}

// Python runs signal handlers on its main thread only, so it is the calling thread that must look for them.
std::function<bool()> make_stop_check(nb::handle should_stop) {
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

// `hooks` keeps its members alive for the call, so nothing here counts references without the GIL.
void set_hooks(Solver& solver, nb::handle hooks) {
  const auto hook = [&](const char* name) { return nb::handle(nb::getattr(hooks, name).ptr()); };
  Callbacks& callbacks = solver.callbacks() = {};
  Extensions& extensions = solver.extensions() = {};
  callbacks.should_stop = make_stop_check(hook("should_stop"));
  if (const nb::handle call = hook("on_solution"); !call.is_none()) {
    callbacks.on_solution = [call](const Solution& solution) {
      with_gil([&] { call_python(call, from_cost(solution.cost), from_assignment(solution.model)); });
    };
  }
  const auto bound_callback = [&](const char* name) -> std::function<void(Cost)> {
    const nb::handle call = hook(name);
    if (call.is_none()) return {};
    return [call](Cost bound) { with_gil([&] { call_python(call, from_cost(bound)); }); };
  };
  callbacks.on_lower_bound = bound_callback("on_lower_bound");
  callbacks.on_upper_bound = bound_callback("on_upper_bound");
  if (const nb::handle call = hook("on_cut"); !call.is_none()) {
    extensions.on_cut = [call](const Inequality& cut, std::string_view separator) {
      with_gil([&] {
        nb::list terms;
        for (const Term& term : cut.terms) terms.append(nb::make_tuple(term.coefficient, term.literal.dimacs()));
        call_python(call, terms, cut.at_least, separator);
      });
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
                        result.out_of_memory, from_cost(result.upper_bound), result.proof_error);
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

// A weight comes as text, which holds an int, a float and a Decimal alike. The problem's weights are minimised.
Decimal to_weight(const Problem& problem, std::string_view text) {
  const std::optional<Decimal> weight = io::parse_decimal(text);
  if (!weight) throw std::invalid_argument("a weight cannot be " + io::quote(text));
  return {problem.maximizes() ? -weight->digits : weight->digits, weight->exponent};
}

std::vector<LinearTerm> to_terms(nb::handle pairs) {
  std::vector<LinearTerm> terms;
  for (const nb::handle pair : pairs) terms.push_back({to_integer(pair[0]), to_literal(pair[1])});
  return terms;
}

// The GIL guards `solving`, which keeps other Python threads out while the GIL is released.
struct Native {
  explicit Native(std::unique_ptr<Driver> owned = std::make_unique<Driver>())
      : driver(owned.get()), solver(std::move(owned)) {}

  Driver* driver;  // the solver's
  Solver solver;
  bool solving = false;

  Problem& idle_problem() {
    idle();
    return driver->change_problem();
  }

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
    return without_gil(call);
  }
};

nb::tuple read_file(const nb::bytes& path, bool hard_cnf) {
  const std::string name(path.c_str(), path.size());
  std::vector<std::string> warnings;
  const nb::object no_hook = nb::none();
  const StopToken stop(std::numeric_limits<double>::infinity(), make_stop_check(no_hook));
  const auto on_warning = [&](const std::string& text) { warnings.push_back(text); };
  Native native(without_gil([&] {
    return std::make_unique<Driver>(io::read_problem(name, {hard_cnf, &stop, on_warning, {}}).value().problem);
  }));
  nb::list texts;
  for (const std::string& text : warnings) texts.append(nb::bytes(text.data(), text.size()));
  return nb::make_tuple(std::move(native), texts);
}

// Converting an argument can run Python code, and so another thread: idle() must come after it.
void bind_changes(nb::class_<Native>& type) {
  type.def("variable_count", [](Native& self) { return self.solver.variable_count(); })
      .def("decimals", [](Native& self) { return self.solver.decimals(); })
      .def("new_variable", [](Native& self) { return self.idle().new_variable(); })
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
           [](Native& self, nb::handle clause, std::string_view weight) {
             const std::vector<int> literals = to_literals(clause);
             Problem& problem = self.idle_problem();
             return problem.add_soft(from_user(problem, literals), to_weight(problem, weight));
           })
      .def("set_weight",
           [](Native& self, std::size_t soft, std::string_view weight) {
             Problem& problem = self.idle_problem();
             problem.set_weight(soft, to_weight(problem, weight));
           })
      .def("add_linear",
           [](Native& self, nb::handle pairs, int relation, nb::handle bound) {
             const std::vector<LinearTerm> terms = to_terms(pairs);
             const std::int64_t number = to_integer(bound);
             self.idle().add_linear(terms, static_cast<Relation>(relation), number);
           })
      .def("add_linear_if",
           [](Native& self, nb::handle conditions, nb::handle pairs, int relation, nb::handle bound) {
             const std::vector<int> literals = to_literals(conditions);
             const std::vector<LinearTerm> terms = to_terms(pairs);
             const std::int64_t number = to_integer(bound);
             self.idle().add_linear_if(literals, terms, static_cast<Relation>(relation), number);
           })
      .def("add_soft_linear",
           [](Native& self, nb::handle pairs, int relation, nb::handle bound, std::string_view weight) {
             const std::vector<LinearTerm> terms = to_terms(pairs);
             const std::int64_t number = to_integer(bound);
             Problem& problem = self.idle_problem();
             return problem.all_or_nothing([&] {
               const WideConstraint constraint = introduce(problem, terms, static_cast<Relation>(relation), number);
               return problem.add_soft(Lowering(problem).as_clause(constraint), to_weight(problem, weight));
             });
           })
      .def("add_hard_clauses",
           [](Native& self, nb::handle given) {
             const ClauseList clauses = to_clauses(given);
             Problem& problem = self.idle_problem();
             problem.all_or_nothing([&] {
               for (const ClauseView clause : from_user(problem, clauses)) problem.add_hard(clause);
             });
           })
      .def("add_soft_clauses",
           [](Native& self, nb::handle given, const std::vector<std::string>& texts, bool one_for_all) {
             const ClauseList clauses = to_clauses(given);
             if (texts.size() != (one_for_all ? 1 : clauses.size())) {
               throw std::invalid_argument("there are " + std::to_string(clauses.size()) + " clauses, but " +
                                           std::to_string(texts.size()) + " weights");
             }
             Problem& problem = self.idle_problem();
             std::vector<Decimal> weights(clauses.size());
             for (std::size_t at = 0; at < weights.size(); ++at)
               weights[at] = to_weight(problem, texts[one_for_all ? 0 : at]);
             problem.add_softs(from_user(problem, clauses), weights);
             return nb::make_tuple(problem.soft().size() - clauses.size(), problem.soft().size());
           })
      .def("set_start", [](Native& self, nb::handle model) {
        const Assignment start = to_assignment(model, self.solver.variable_count());
        self.idle().set_start(start);
      });
}

void bind_questions(nb::class_<Native>& type) {
  type.def("interrupt", [](Native& self) { self.solver.interrupt(); })
      .def("maximizes", [](Native& self) { return self.solver.maximizes(); })
      .def("variable_names",
           [](Native& self) {
             nb::list names;
             for (const std::string& name : self.solver.variable_names())
               names.append(nb::bytes(name.data(), name.size()));
             return names;
           })
      .def("rounding_warning", [](Native& self) { return self.driver->problem().scaling().rounding_warning(); })
      .def("evaluate",
           [](Native& self, nb::handle model) {
             const Assignment assignment = to_assignment(model, self.solver.variable_count());
             return from_cost(self.solver.evaluate(assignment).value_or(kInfiniteCost));
           })
      .def("solve",
           [](Native& self, nb::handle assumptions, nb::handle options, nb::handle hooks) {
             const std::vector<int> literals = to_literals(assumptions);
             const nb::object print = hooks.attr("print");
             return from_result(self.run(options, hooks, [&] {
               if (print.is_none()) return self.solver.solve(literals);
               Progress progress(self.solver, print);
               Result result = self.solver.solve(literals);
               progress.finish(result);
               return result;
             }));
           })
      .def("solve_lexicographic",
           [](Native& self, const std::vector<Objective>& objectives, nb::handle assumptions, nb::handle options,
              nb::handle hooks) {
             const std::vector<int> literals = to_literals(assumptions);
             const LexicographicResult result =
                 self.run(options, hooks, [&] { return self.solver.solve_lexicographic(objectives, literals); });
             nb::list costs;
             for (const Cost cost : result.costs) costs.append(from_cost(cost));
             return nb::make_tuple(static_cast<int>(result.status), costs, result.proven, result.falsified,
                                   from_statistics(result.statistics), result.out_of_memory,
                                   from_assignment(result.model));
           })
      .def("failed_assumptions",
           [](Native& self, bool minimal, nb::handle options, nb::handle hooks) {
             const FailedAssumptions failed =
                 self.run(options, hooks, [&] { return self.solver.failed_assumptions(minimal); });
             return nb::make_tuple(failed.literals, failed.minimal);
           })
      .def("start_enumeration",
           [](Native& self, nb::handle assumptions, bool only_optima, std::size_t limit, nb::handle distinct_on) {
             const std::vector<int> literals = to_literals(assumptions);
             const Enumeration which{only_optima, limit, to_literals(distinct_on)};
             self.idle().start_enumeration(which, literals);
           })
      .def("next_solution",
           [](Native& self, nb::handle options, nb::handle hooks) {
             const Result result = self.run(options, hooks, [&] { return self.solver.next_solution(); });
             if (result.out_of_memory && result.status == Status::kUnknown) throw std::bad_alloc();
             return nb::make_tuple(static_cast<int>(result.status), from_cost(result.cost),
                                   from_assignment(result.model));
           })
      .def("enumerate", [](Native& self, nb::handle assumptions, nb::handle options, nb::handle hooks, bool only_optima,
                           std::size_t limit, nb::handle distinct_on, nb::handle visit) {
        const std::vector<int> literals = to_literals(assumptions);
        const Enumeration which{only_optima, limit, to_literals(distinct_on)};
        const auto forward = [visit](const Solution& solution) {
          return with_gil([&] {
            return nb::cast<bool>(call_python(visit, from_cost(solution.cost), from_assignment(solution.model)));
          });
        };
        const EnumerationResult outcome =
            self.run(options, hooks, [&] { return self.solver.enumerate(which, forward, literals); });
        return nb::make_tuple(from_result(outcome.best), outcome.complete);
      });
}

nb::bytes write_text(const Problem& original, bool opb) {
  Problem problem = with_auxiliaries_shown(original);
  if (!opb && !problem.constraints().empty()) problem = as_clausal_problem(to_cnfopt(problem), problem);
  std::ostringstream out;
  out.exceptions(std::ios::badbit);
  opb ? io::write_opb(out, problem) : io::write_wcnf(out, problem, io::Dialect::kCurrent);
  const std::string text = std::move(out).str();
  return nb::bytes(text.data(), text.size());
}

void bind_problem(nb::class_<Native>& type) {
  type.def("sizes",
           [](Native& self) {
             const Problem& problem = self.driver->problem();
             const auto says_something = [](const Inequality& row) {
               return row.at_least > 0 || std::ranges::any_of(row.terms, &Term::coefficient);
             };
             return nb::make_tuple(problem.hard().size(), problem.soft().size(),
                                   std::ranges::count_if(problem.constraints(), says_something));
           })
      .def("text", [](Native& self, bool opb) { return write_text(self.driver->problem(), opb); })
      .def("__getstate__",
           [](Native& self) {
             const std::vector<std::int64_t> numbers = take_snapshot(self.driver->problem());
             return nb::bytes(numbers.data(), numbers.size() * sizeof(std::int64_t));
           })
      .def("__setstate__", [](Native& self, const nb::bytes& state) {
        new (&self) Native(std::make_unique<Driver>(restore_snapshot(to_numbers(state))));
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
  nb::set_leak_warnings(false);  // A daemon thread holds its solver to the end.
  nb::register_exception_translator(translate_exception);
  module.attr("version") = clausecut::version();
  bind_separation_context(module);
  nb::class_<Native> type(module, "Native");
  type.def(nb::init<>());
  bind_changes(type);
  bind_questions(type);
  bind_problem(type);
  module.def("read_file", read_file);
}
