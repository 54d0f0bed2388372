#pragma once

#include <memory>
#include <string>

#include "clausecut/extensions.h"
#include "python/convert.h"

// Python sees the input's numbers, never the search's, and costs times `unit`. The caller keeps the functions alive.
namespace clausecut::python {

/// Calls `separate(context)`, which returns pairs of (coefficient, literal) terms and a right-hand side.
std::shared_ptr<Separator> make_separator(std::string name, nb::handle separate, double unit);
/// Calls `select(violated, context)`, which returns a position.
decltype(Extensions::select_clause) make_selection_rule(nb::handle select, double unit);

/// The same pairs. `literal_of` converts a literal.
template <typename Convert>
std::vector<Inequality> to_inequalities(nb::handle pairs, Convert literal_of) {
  std::vector<Inequality> rows;
  for (const nb::handle pair : pairs) {
    rows.push_back({{}, to_integer(pair[1])});
    for (const nb::handle term : nb::object(pair[0]))
      rows.back().terms.push_back({to_integer(term[0]), literal_of(term[1])});
  }
  return rows;
}
/// A clausecut.Inequality, whose literals are Literal::dimacs.
nb::object from_inequality(const Inequality& row);
/// A dictionary by name of `values` times `factor`.
nb::dict by_name(std::span<const double> values, std::span<const int> names, double factor = 1);

void bind_separation_context(nb::module_& module);

}  // namespace clausecut::python
