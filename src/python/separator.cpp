#include "python/separator.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <unordered_map>

namespace clausecut::python {
namespace {

// Python may keep this past the call that it was made for, so it knows when that has ended.
class Context {
 public:
  explicit Context(const SeparationContext& context) : context_(&context) {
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

  nb::dict point() const {
    nb::dict values;
    for (std::size_t at = 0; at < live().point.size(); ++at) values[nb::int_(live().names[at])] = live().point[at];
    return values;
  }

  std::optional<bool> solve(nb::handle assumptions, std::optional<std::int64_t> conflicts) {
    const Clause literals = clause_to_search(assumptions);
    SatBudget budget;
    budget.conflicts = conflicts.value_or(budget.conflicts);
    const SatResult result = ask_oracle([&](Oracle& oracle) { return oracle.solve(literals, budget); });
    if (result == SatResult::kUnknown) return std::nullopt;
    return result == SatResult::kSatisfiable;
  }

  std::vector<int> model() const {
    const Assignment& model = live().oracle.model();
    Clause literals;
    for (Variable variable = 0; variable < model.size(); ++variable) literals.emplace_back(variable, model[variable]);
    return to_input(literals);
  }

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
    std::vector<std::vector<int>> clauses;
    for (const Clause& clause : live().oracle.violated_learned(live().point)) clauses.push_back(to_input(clause));
    return clauses;
  }

 private:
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
  unsigned long thread_ = PyThread_get_thread_ident();
  std::unordered_map<int, Variable> variables_;
};

class PythonSeparator final : public Separator {
 public:
  PythonSeparator(std::string name, nb::handle separate) : name_(std::move(name)), separate_(separate) {}

  std::string name() const override { return name_; }

  std::vector<Inequality> separate(const SeparationContext& given) override {
    return with_gil([&] { return call(given); });
  }

 private:
  std::vector<Inequality> call(const SeparationContext& given) const {
    const auto context = std::make_shared<Context>(given);
    const auto expire = [](Context* ended) { ended->expire(); };
    const std::unique_ptr<Context, decltype(expire)> expiry(context.get(), expire);
    std::vector<Inequality> cuts;
    const nb::object returned = call_python(separate_, context);
    for (const nb::handle cut : returned) {
      const nb::object terms = cut[0];
      cuts.push_back({{}, to_integer(cut[1])});
      for (const nb::handle term : terms) {
        cuts.back().terms.push_back({to_integer(term[0]), context->to_search(term[1])});
      }
    }
    return cuts;
  }

  std::string name_;
  nb::handle separate_;
};

}  // namespace

std::shared_ptr<Separator> make_separator(std::string name, nb::handle separate) {
  return std::make_shared<PythonSeparator>(std::move(name), separate);
}

void bind_separation_context(nb::module_& module) {
  using nb::literals::operator""_a;
  nb::class_<Context>(module, "SeparationContext", "What a separator sees: the LP point and a SAT oracle.")
      .def("point", &Context::point)
      .def("solve", &Context::solve, "assumptions"_a = nb::tuple(), "conflicts"_a = nb::none())
      .def("model", &Context::model)
      .def("failed_assumptions", &Context::failed_assumptions)
      .def("propagate", &Context::propagate, "assumptions"_a)
      .def("strengthen", &Context::strengthen, "implied"_a)
      .def("learned", &Context::learned)
      .def("violated_learned", &Context::violated_learned);
}

}  // namespace clausecut::python
