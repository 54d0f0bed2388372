// The library's options, weights and results, from and to their Python forms.
#pragma once

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/set.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "base/status.h"
#include "clausecut/solver.h"
#include "io/number.h"
#include "io/scanner.h"
#include "model/lowering.h"
#include "python/convert.h"

namespace clausecut::python {

inline Options to_options(nb::handle given) {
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
  read("parameters", options.parameters);
  read("gap", options.gap);
  read("node_limit", options.node_limit);
  read("check_cuts", options.check_cuts);
  read("count_feasible_nodes", options.count_feasible_nodes);
  read("without", options.without);
  read("proof", options.proof);
  read("proof_problem", options.proof_problem);
  return options;
}

inline nb::dict from_statistics(const Statistics& statistics, int decimals) {
  const double unit = std::pow(10.0, -decimals);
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
  nb::list engines;
  for (const auto& [name, work, seconds, solutions, bound_gain] : statistics.engines) {
    engines.append(nb::make_tuple(name.c_str(), work, seconds, solutions, unit * bound_gain));
  }
  values["engines"] = engines;
  nb::list separators;
  for (const auto& [name, calls, cuts, seconds, bound_gain] : statistics.separators) {
    separators.append(nb::make_tuple(name.c_str(), calls, cuts, seconds, unit * bound_gain));
  }
  values["separators"] = separators;
  return values;
}

inline nb::tuple from_result(const Result& result, const Solver& solver) {
  const ExactBounds bounds = exact_bounds(result, solver.maximizes(), solver.decimals());
  return nb::make_tuple(static_cast<int>(result.status), from_cost(result.exact_cost),
                        from_assignment(result.model, result.integers), from_cost(bounds.lower), result.falsified,
                        from_statistics(result.statistics, solver.decimals()), result.out_of_memory,
                        from_cost(bounds.upper), result.proof_error);
}

// Variables that are not listed are false.
inline Assignment to_assignment(nb::handle literals, int variable_count) {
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

// A number comes as an int or as text, which holds a float and a Decimal alike.
inline Decimal to_decimal(nb::handle number) {
  if (!nb::isinstance<nb::str>(number)) return {to_integer(number)};
  const auto text = nb::cast<std::string_view>(number);
  const std::optional<Decimal> parsed = io::parse_decimal(text);
  if (!parsed) throw std::invalid_argument("a number cannot be " + io::quote(text));
  return parsed->checked();
}

// The problem's weights are minimised.
inline Decimal to_weight(const Problem& problem, const Decimal& weight) {
  return problem.maximizes() ? -weight : weight;
}

// The literals are the user's.
inline std::vector<DecimalTerm> to_terms(const nb::object& pairs) {
  std::vector<DecimalTerm> terms;
  for (const nb::handle pair : pairs) terms.push_back({to_decimal(pair[0]), checked_literal(to_literal(pair[1]))});
  return terms;
}

// From terms, a relation and a bound.
inline WideConstraint to_constraint(const nb::tuple& row) {
  return in_integers(to_terms(row[0]), static_cast<Relation>(to_integer(row[1])), to_decimal(row[2]));
}

// `distinct_on` has the variables and the positions of the integers.
inline Enumeration to_enumeration(bool only_optima, std::size_t limit, nb::handle distinct_on) {
  Enumeration which{only_optima, limit, to_literals(distinct_on[0])};
  for (const nb::handle index : nb::object(distinct_on[1]))
    which.distinct_on_integers.push_back({nb::cast<std::size_t>(index)});
  return which;
}

}  // namespace clausecut::python
