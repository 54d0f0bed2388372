#pragma once

#include <nanobind/nanobind.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/literal.h"

namespace clausecut::python {

namespace nb = nanobind;

/// Takes what has __index__, as NumPy's integers do. Throws TypeError or OverflowError.
inline std::int64_t to_integer(nb::handle number) {
  const nb::object index = nb::steal(PyNumber_Index(number.ptr()));
  if (!index.is_valid()) throw nb::python_error();
  int overflow = 0;
  const std::int64_t value = PyLong_AsLongLongAndOverflow(index.ptr(), &overflow);
  if (overflow != 0) throw std::overflow_error("a number must be below 2^63, ignoring its sign");
  return value;
}

inline int to_literal(nb::handle number) {
  if (PyBool_Check(number.ptr())) throw nb::type_error("a literal is a variable's number or its negation, not a bool");
  const std::int64_t value = to_integer(number);
  if (value < -std::int64_t{kMaxVariables} || value > kMaxVariables) {
    throw std::invalid_argument("literal " + std::to_string(value) + " is past the limit of " +
                                std::to_string(kMaxVariables) + " variables");
  }
  return static_cast<int>(value);
}

inline std::vector<int> to_literals(nb::handle numbers) {
  std::vector<int> literals;
  for (const nb::handle number : numbers) literals.push_back(to_literal(number));
  return literals;
}

/// None for an infinite cost.
inline nb::object from_cost(Cost cost) {
  if (cost >= kInfiniteCost || cost <= -kInfiniteCost) return nb::none();
  return nb::int_(nb::str(to_string(cost).c_str()));
}

/// One byte for each variable.
inline nb::bytes from_assignment(const Assignment& assignment) {
  const std::vector<char> bytes(assignment.begin(), assignment.end());
  return nb::bytes(bytes.data(), bytes.size());
}

}  // namespace clausecut::python
