// The native half of the Python package. It trades in plain values; clausecut/_solver.py gives them their shape.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/set.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <limits>
#include <memory>
#include <sstream>
#include <system_error>

#include "api/boxing.h"
#include "api/conversion.h"
#include "api/driver.h"
#include "api/user_view.h"
#include "clausecut/solver.h"
#include "io/json.h"
#include "io/output_file.h"
#include "io/paths.h"
#include "io/read.h"
#include "io/write.h"
#include "model/snapshot.h"
#include "python/convert.h"
#include "python/gil.h"
#include "python/hooks.h"
#include "python/progress.h"
#include "python/separator.h"
#include "python/values.h"

namespace clausecut::python {
namespace {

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
    std::optional<io::OutputFile> trace;
    if (const auto path = nb::cast<nb::bytes>(options.attr("trace")); path.size() > 0) {
      open_trace({path.c_str(), path.size()}, trace);
    }
    auto result = without_gil(call);
    if (trace) trace->commit();
    return result;
  }

  void open_trace(const std::string& path, std::optional<io::OutputFile>& trace) {
    io::refuse_overwriting(driver->problem().source(), {path, solver.options().proof, solver.options().proof_problem});
    auto& on_round = solver.extensions().on_round;
    on_round = [this, &file = trace.emplace(path), call = on_round](const CutRound& round) {
      CutRound shown = round;
      if (solver.maximizes()) shown.bound = 0 - round.bound;
      io::write_round(file.stream(), shown, solver.decimals());
      file.publish();
      if (call) call(round);
    };
  }
};

// `text`, unless it is None, stands in for the file.
nb::tuple read_file(const nb::bytes& path, bool hard_cnf, const std::optional<std::string>& text) {
  const std::string name(path.c_str(), path.size());
  std::vector<std::string> warnings;
  const nb::object no_hook = nb::none();
  const StopToken stop(std::numeric_limits<double>::infinity(), make_stop_check(no_hook));
  const auto on_warning = [&](const std::string& warning) { warnings.push_back(warning); };
  Native native(without_gil([&] {
    const io::ReadOptions options{hard_cnf, &stop, on_warning, {}};
    std::istringstream stream(text.value_or(""));
    return std::make_unique<Driver>(
        (text ? io::read_problem(stream, name, options) : io::read_problem(name, options)).value().problem);
  }));
  nb::list texts;
  for (const std::string& warning : warnings) texts.append(nb::bytes(warning.data(), warning.size()));
  return nb::make_tuple(std::move(native), texts);
}

// Converting an argument can run Python code, and so another thread: idle() must come after it.
void bind_changes(nb::class_<Native>& type) {
  type.def("variable_count", [](Native& self) { return self.solver.variable_count(); })
      .def("set_maximizes", [](Native& self, bool maximizes) { self.idle_problem().set_maximizes(maximizes); })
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
           [](Native& self, nb::handle clause, nb::handle given) {
             const std::vector<int> literals = to_literals(clause);
             const Decimal weight = to_decimal(given);
             Problem& problem = self.idle_problem();
             return problem.add_soft(from_user(problem, literals), to_weight(problem, weight));
           })
      .def("set_weight",
           [](Native& self, std::size_t soft, nb::handle given) {
             const Decimal weight = to_decimal(given);
             Problem& problem = self.idle_problem();
             problem.set_weight(soft, to_weight(problem, weight));
           })
      .def("add_linear",
           [](Native& self, const nb::tuple& row) {
             WideConstraint constraint = to_constraint(row);
             add_linear(self.idle_problem(), std::move(constraint));
           })
      .def("add_linear_if",
           [](Native& self, nb::handle conditions, const nb::tuple& row) {
             const std::vector<int> literals = to_literals(conditions);
             WideConstraint constraint = to_constraint(row);
             add_linear_if(self.idle_problem(), literals, std::move(constraint));
           })
      .def("add_soft_linear",
           [](Native& self, const nb::tuple& row, nb::handle given) {
             WideConstraint constraint = to_constraint(row);
             const Decimal weight = to_decimal(given);
             Problem& problem = self.idle_problem();
             return add_soft_linear(problem, std::move(constraint), to_weight(problem, weight));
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
           [](Native& self, nb::handle given, const nb::list& numbers, bool one_for_all) {
             const ClauseList clauses = to_clauses(given);
             if (numbers.size() != (one_for_all ? 1 : clauses.size())) {
               throw std::invalid_argument("there are " + std::to_string(clauses.size()) + " clauses, but " +
                                           std::to_string(numbers.size()) + " weights");
             }
             std::vector<Decimal> weights(clauses.size());
             for (std::size_t at = 0; at < weights.size(); ++at)
               weights[at] = to_decimal(numbers[one_for_all ? 0 : at]);
             Problem& problem = self.idle_problem();
             for (Decimal& weight : weights) weight = to_weight(problem, weight);
             problem.add_softs(from_user(problem, clauses), weights);
             return nb::make_tuple(problem.soft().size() - clauses.size(), problem.soft().size());
           })
      .def("set_start", [](Native& self, nb::handle model, const std::vector<std::int64_t>& integers) {
        const Assignment start = to_assignment(model, self.solver.variable_count());
        self.idle().set_start(start, integers);
      });
}

void bind_integers(nb::class_<Native>& type) {
  type.def("new_integer",
           [](Native& self, const nb::tuple& bounds) {
             const auto exact = [&](int at) {
               return bounds[at].is_none() ? std::nullopt : std::optional(to_decimal(bounds[at]));
             };
             IntegerColumn column{{}, exact(0), exact(1)};
             return self.idle_problem().add_integer(std::move(column));
           })
      .def("add_integer_row",
           [](Native& self, nb::handle conditions, const nb::list& entries, const nb::tuple& rest) {
             const std::vector<int> literals = to_literals(conditions);
             IntegerRow row{{}, to_terms(rest[0])};
             for (const nb::handle pair : entries)
               row.entries.push_back({to_decimal(pair[0]), nb::cast<std::uint32_t>(pair[1])});
             const auto relation = static_cast<Relation>(to_integer(rest[1]));
             const Decimal bound = to_decimal(rest[2]);
             add_integer_row(self.idle_problem(), std::move(row), relation, bound, literals);
           })
      .def("add_integer_cost",
           [](Native& self, std::uint32_t column, nb::handle given) {
             const Decimal weight = to_decimal(given);
             Problem& problem = self.idle_problem();
             return problem.add_integer_cost(column, to_weight(problem, weight));
           })
      .def("integer_names", [](Native& self) {
        nb::list names;
        for (const auto& [name, decimals] : self.solver.integer_names())
          names.append(nb::make_tuple(nb::bytes(name.data(), name.size()), decimals));
        return names;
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
      .def("has_decimals", [](Native& self) { return self.driver->problem().weights().places() > 0; })
      .def("evaluate",
           [](Native& self, nb::handle model, const std::vector<std::int64_t>& integers) {
             Assignment assignment = to_assignment(model, self.solver.variable_count());
             const Problem& problem = self.driver->problem();
             const std::optional<Decimal> cost =
                 problem.evaluate(from_user(problem, std::move(assignment)), problem.integers().values_of(integers));
             return from_cost(cost ? cost->text() : "");
           })
      .def("solve",
           [](Native& self, nb::handle assumptions, nb::handle options, nb::handle hooks) {
             const std::vector<int> literals = to_literals(assumptions);
             const nb::object print = hooks.attr("print");
             return from_result(self.run(options, hooks,
                                         [&] {
                                           if (print.is_none()) return self.solver.solve(literals);
                                           Progress progress(self.solver, print);
                                           Result result = self.solver.solve(literals);
                                           progress.finish(result);
                                           return result;
                                         }),
                                self.solver);
           })
      .def("solve_lexicographic",
           [](Native& self, const std::vector<Objective>& objectives, nb::handle assumptions, nb::handle options,
              nb::handle hooks) {
             const std::vector<int> literals = to_literals(assumptions);
             const LexicographicResult result =
                 self.run(options, hooks, [&] { return self.solver.solve_lexicographic(objectives, literals); });
             nb::list costs;
             for (const std::string& cost : result.exact_costs) costs.append(from_cost(cost));
             return nb::make_tuple(static_cast<int>(result.status), costs, result.proven, result.falsified,
                                   from_statistics(result.statistics, self.solver.decimals()), result.out_of_memory,
                                   from_assignment(result.model, result.integers));
           })
      .def("failed_assumptions",
           [](Native& self, bool minimal, nb::handle options, nb::handle hooks) {
             const FailedAssumptions failed =
                 self.run(options, hooks, [&] { return self.solver.failed_assumptions(minimal); });
             return nb::make_tuple(failed.literals, failed.minimal);
           })
      .def("start_enumeration",
           [](Native& self, nb::handle assumptions, bool only_optima, std::size_t limit, nb::handle distinct_on,
              nb::handle options, nb::handle hooks) {
             const std::vector<int> literals = to_literals(assumptions);
             const Enumeration which = to_enumeration(only_optima, limit, distinct_on);
             const Options converted = to_options(options);
             self.idle().options() = converted;
             set_hooks(self.solver, hooks);
             self.idle().start_enumeration(which, literals);
           })
      .def("next_solution",
           [](Native& self, nb::handle options, nb::handle hooks) {
             const Result result = self.run(options, hooks, [&] { return self.solver.next_solution(); });
             if (result.out_of_memory && result.status == Status::kUnknown) throw std::bad_alloc();
             return nb::make_tuple(static_cast<int>(result.status), from_cost(result.exact_cost),
                                   from_assignment(result.model, result.integers));
           })
      .def("enumerate", [](Native& self, nb::handle assumptions, nb::handle options, nb::handle hooks, bool only_optima,
                           std::size_t limit, nb::handle distinct_on, nb::handle visit) {
        const std::vector<int> literals = to_literals(assumptions);
        const Enumeration which = to_enumeration(only_optima, limit, distinct_on);
        const auto forward = [visit](const Solution& solution) {
          return with_gil([&] {
            return nb::cast<bool>(
                call_python(visit, from_cost(solution.exact_cost), from_assignment(solution.model, solution.integers)));
          });
        };
        const EnumerationResult outcome =
            self.run(options, hooks, [&] { return self.solver.enumerate(which, forward, literals); });
        return nb::make_tuple(from_result(outcome.best, self.solver), outcome.complete);
      });
}

void write_file(const Problem& original, const std::string& path, bool opb) {
  io::OutputFile file(path);
  Problem problem = with_auxiliaries_shown(as_boolean_problem(original));
  if (!opb && !problem.constraints().empty()) {
    Options no_cuts;
    no_cuts.method = Method::kMilp;
    problem = as_clausal_problem(strengthened_program(problem, no_cuts), problem);
  }
  opb ? io::write_opb(file.stream(), problem) : io::write_wcnf(file.stream(), problem, io::Dialect::kCurrent);
  file.commit();
}

void bind_problem(nb::class_<Native>& type) {
  type.def("sizes",
           [](Native& self) {
             const Problem& problem = self.driver->problem();
             const auto says_something = [](const Inequality& row) {
               return row.at_least > 0 || std::ranges::any_of(row.terms, &Term::coefficient);
             };
             return nb::make_tuple(
                 problem.hard().size(), problem.soft().size(),
                 std::ranges::count_if(problem.constraints(), says_something) + problem.integers().rows.size());
           })
      .def("problem",
           [](Native& self) {
             const ProblemData data = self.solver.problem();
             nb::list rows;
             for (const Inequality& row : data.rows) rows.append(from_inequality(row));
             return nb::make_tuple(data.variable_count, data.hard, rows, data.soft, data.weights);
           })
      .def("write",
           [](Native& self, const nb::bytes& path, bool opb) {
             write_file(self.driver->problem(), {path.c_str(), path.size()}, opb);
           })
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
  bind_integers(type);
  module.def("read_file", read_file, nb::arg(), nb::arg(), nb::arg().none());
}
