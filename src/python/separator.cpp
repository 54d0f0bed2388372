#include "python/separator.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <unordered_map>

#include "cuts/cut.h"

namespace clausecut::python {
namespace {

// Python may keep this past the call that it was made for, so it knows when that has ended.
class Context {
 public:
  Context(const SeparationContext& context, double unit) : context_(&context), unit_(unit) {
    for (Variable variable = 0; variable < context.names.size(); ++variable) {
      variables_.emplace(context.names[variable], variable);
    }
  }
  void expire() { context_ = nullptr; }

  Literal to_search(nb::handle number) const {
    const int literal = to_literal(number);
    const auto known = variables_.find(std::abs(literal));
    if (known == variables_.end()) {
      throw std::invalid_argument("literal " + std::to_string(literal) + " has no variable in the search");
    }
    return {known->second, literal > 0};
  }

  nb::dict point() const { return by_name(live().point, live().names); }
  nb::dict costs() const { return by_name(live().state.costs(), live().names, unit_); }
  nb::dict reduced_costs() const { return by_name(live().state.reduced_costs(), live().names, unit_); }
  double constant() const { return unit_ * live().state.constant(); }
  double bound() const { return unit_ * live().state.bound(); }
  int depth() const { return live().state.depth(); }
  std::vector<std::vector<int>> clauses() const { return all_to_input(live().state.clauses()); }

  nb::list rows() const {
    nb::list rows;
    for (const Inequality& row : live().state.rows())
      rows.append(from_inequality(in_input_numbering(row, live().names)));
    return rows;
  }

  nb::list duals() const {
    nb::list pairs;
    for (const auto& [row, dual] : live().state.duals()) {
      pairs.append(nb::make_tuple(from_inequality(in_input_numbering(row, live().names)), unit_ * dual));
    }
    return pairs;
  }

  std::optional<std::vector<int>> incumbent() const {
    const std::optional<Assignment> model = live().state.incumbent();
    return model ? std::optional(true_literals(*model)) : std::nullopt;
  }

  std::optional<bool> solve(nb::handle assumptions, std::optional<std::int64_t> conflicts) {
    const Clause literals = clause_to_search(assumptions);
    SatBudget budget;
    budget.conflicts = conflicts.value_or(budget.conflicts);
    const SatResult result = ask_oracle([&](Oracle& oracle) { return oracle.solve(literals, budget); });
    if (result == SatResult::kUnknown) return std::nullopt;
    return result == SatResult::kSatisfiable;
  }

  std::vector<int> model() const { return true_literals(live().oracle.model()); }

  std::vector<int> failed_assumptions() const { return to_input(live().oracle.failed_assumptions()); }

  std::optional<std::vector<int>> propagate(nb::handle assumptions) const {
    const Clause literals = clause_to_search(assumptions);
    const auto implied = live().oracle.propagate(literals);
    if (!implied) return std::nullopt;
    return to_input(*implied);
  }

  std::vector<int> strengthen(nb::handle implied) {
    const Clause literals = clause_to_search(implied);
    return to_input(ask_oracle([&](Oracle& oracle) { return oracle.strengthen(literals); }));
  }

  std::vector<std::vector<int>> learned() const {
    std::vector<std::vector<int>> clauses;
    live().oracle.for_each_learned([&](std::span<const Literal> clause) { clauses.push_back(to_input(clause)); });
    return clauses;
  }

  std::vector<std::vector<int>> violated_learned() const {
    return all_to_input(live().oracle.violated_learned(live().point));
  }

  std::vector<std::vector<int>> all_to_input(std::span<const Clause> given) const {
    std::vector<std::vector<int>> clauses;
    for (const Clause& clause : given) clauses.push_back(to_input(clause));
    return clauses;
  }

 private:
  std::vector<int> true_literals(const Assignment& model) const {
    Clause literals;
    for (Variable variable = 0; variable < model.size(); ++variable) literals.emplace_back(variable, model[variable]);
    return to_input(literals);
  }

  const SeparationContext& live() const {
    if (context_ == nullptr || thread_ != PyThread_get_thread_ident()) {
      throw std::logic_error("a separation context lasts for one call of the separator, on its thread");
    }
    return *context_;
  }

  template <typename Call>
  std::invoke_result_t<Call, Oracle&> ask_oracle(Call call) {
    Oracle& oracle = live().oracle;
    return without_gil([&] { return call(oracle); });
  }

  Clause clause_to_search(nb::handle numbers) const {
    Clause clause;
    for (const nb::handle number : numbers) clause.push_back(to_search(number));
    return clause;
  }

  std::vector<int> to_input(std::span<const Literal> literals) const {
    std::vector<int> numbers;
    for (const Literal literal : literals) {
      numbers.push_back(live().names[literal.variable()] * (literal.positive() ? 1 : -1));
    }
    return numbers;
  }

  const SeparationContext* context_;
  double unit_;
  unsigned long thread_ = PyThread_get_thread_ident();
  std::unordered_map<int, Variable> variables_;
};

/// Calls `use` with the GIL, and with a Context that expires afterwards.
template <typename Use>
auto with_context(const SeparationContext& given, double unit, Use use) {
  return with_gil([&] {
    const auto context = std::make_shared<Context>(given, unit);
    const auto expire = [](Context* ended) { ended->expire(); };
    const std::unique_ptr<Context, decltype(expire)> expiry(context.get(), expire);
    return use(context);
  });
}

class PythonSeparator final : public Separator {
 public:
  PythonSeparator(std::string name, nb::handle separate, double unit)
      : name_(std::move(name)), separate_(separate), unit_(unit) {}

  std::string name() const override { return name_; }

  std::vector<Inequality> separate(const SeparationContext& given) override {
    return with_context(given, unit_, [&](const std::shared_ptr<Context>& context) {
      return to_inequalities(call_python(separate_, context),
                             [&](nb::handle literal) { return context->to_search(literal); });
    });
  }

 private:
  std::string name_;
  nb::handle separate_;
  double unit_;
};

}  // namespace

std::shared_ptr<Separator> make_separator(std::string name, nb::handle separate, double unit) {
  return std::make_shared<PythonSeparator>(std::move(name), separate, unit);
}

decltype(Extensions::select_clause) make_selection_rule(nb::handle select, double unit) {
  return [select, unit](std::span<const Clause> violated, const SeparationContext& given) {
    return with_context(given, unit, [&](const std::shared_ptr<Context>& context) {
      const std::int64_t position = to_integer(call_python(select, context->all_to_input(violated), context));
      return static_cast<std::size_t>(position < 0 ? position + std::ssize(violated) : position);
    });
  };
}

nb::object from_inequality(const Inequality& row) {
  nb::list terms;
  for (const Term& term : row.terms) terms.append(nb::make_tuple(term.coefficient, term.literal.dimacs()));
  return call_python(nb::object(nb::module_::import_("clausecut").attr("Inequality")), terms, row.at_least);
}

nb::dict by_name(std::span<const double> values, std::span<const int> names, double factor) {
  nb::dict named;
  for (std::size_t at = 0; at < values.size(); ++at) named[nb::int_(names[at])] = factor * values[at];
  return named;
}

void bind_separation_context(nb::module_& module) {
  using nb::literals::operator""_a;
  nb::class_<Context>(module, "SeparationContext", "What a separator sees: the problem, the LP and a SAT oracle.")
      .def("point", &Context::point)
      .def("clauses", &Context::clauses)
      .def("rows", &Context::rows)
      .def("costs", &Context::costs)
      .def("constant", &Context::constant)
      .def("bound", &Context::bound)
      .def("duals", &Context::duals)
      .def("reduced_costs", &Context::reduced_costs)
      .def("incumbent", &Context::incumbent)
      .def("depth", &Context::depth)
      .def("solve", &Context::solve, "assumptions"_a = nb::tuple(), "conflicts"_a = nb::none())
      .def("model", &Context::model)
      .def("failed_assumptions", &Context::failed_assumptions)
      .def("propagate", &Context::propagate, "assumptions"_a)
      .def("strengthen", &Context::strengthen, "implied"_a)
      .def("learned", &Context::learned)
      .def("violated_learned", &Context::violated_learned);
}

}  // namespace clausecut::python
