#pragma once

#include <nanobind/nanobind.h>

#include <nanobind/stl/vector.h>
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "api/dimacs.h"
#include "base/clause_list.h"
#include "clausecut/cost.h"
#include "clausecut/literal.h"
#include "python/gil.h"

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

inline int within_variable_limit(std::int64_t literal) {
  if (literal < -std::int64_t{kMaxVariables} || literal > kMaxVariables) {
    throw std::invalid_argument("literal " + std::to_string(literal) + " is past the limit of " +
                                std::to_string(kMaxVariables) + " variables");
  }
  return static_cast<int>(literal);
}

inline int to_literal(nb::handle number) {
  if (PyBool_Check(number.ptr())) throw nb::type_error("a literal is a variable's number or its negation, not a bool");
  return within_variable_limit(to_integer(number));
}

template <typename Visit>
void for_each_item(nb::handle iterable, Visit visit) {
  const nb::iterator rest = nb::iter(iterable);
  while (PyObject* const item = surviving_exit([&] { return PyIter_Next(rest.ptr()); })) visit(nb::steal(item));
  if (PyErr_Occurred() != nullptr) throw nb::python_error();
}

inline std::vector<int> to_literals(nb::handle numbers) {
  std::vector<int> literals;
  for_each_item(numbers, [&](nb::handle number) { literals.push_back(to_literal(number)); });
  return literals;
}

/// From the bytes of an array of 64-bit integers.
inline std::vector<std::int64_t> to_numbers(const nb::bytes& bytes) {
  std::vector<std::int64_t> numbers(bytes.size() / sizeof(std::int64_t));
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(std::int64_t));
  return numbers;
}

/// From an iterable of clauses, or a NumPy array with a clause in each row, filled up with zeros.
inline ClauseList to_clauses(nb::handle given) {
  ClauseList clauses;
  const auto add = [&](const auto& literals) {
    try {
      clauses.add(checked_clause(literals()));
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument("clause " + std::to_string(clauses.size()) + ": " + error.what());
    }
  };
  if (!nb::hasattr(given, "tobytes")) {
    for_each_item(given, [&](nb::handle clause) { add([&] { return to_literals(clause); }); });
    return clauses;
  }
  const auto [rows, width] = std::pair(to_integer(given.attr("shape")[0]), to_integer(given.attr("shape")[1]));
  const std::vector<std::int64_t> numbers = to_numbers(nb::cast<nb::bytes>(given.attr("tobytes")()));
  if (Cost{rows} * width != std::ssize(numbers)) throw nb::type_error("an array of clauses must hold 64-bit integers");
  for (std::int64_t row = 0; row < rows; ++row) {
    std::span<const std::int64_t> cells = std::span(numbers).subspan(row * width, width);
    while (cells.size() > 1 && cells.back() == 0) cells = cells.first(cells.size() - 1);
    add([&] {
      std::vector<int> literals(cells.size());
      std::ranges::transform(cells, literals.begin(), within_variable_limit);
      return literals;
    });
  }
  return clauses;
}

/// None for a cost that is empty, as an infinite one is.
inline nb::object from_cost(const std::string& digits) {
  return digits.empty() ? nb::none() : nb::object(nb::str(digits.c_str()));
}

/// The number of variables, a bit for each, the first in the lowest of the first byte, and the integers.
inline nb::tuple from_assignment(const Assignment& assignment, const std::vector<std::int64_t>& integers) {
  std::vector<unsigned char> bits((assignment.size() + 7) / 8);
  for (std::size_t at = 0; at < assignment.size(); ++at) bits[at / 8] |= assignment[at] ? 1U << (at % 8) : 0U;
  return nb::make_tuple(assignment.size(), nb::bytes(bits.data(), bits.size()), integers);
}

}  // namespace clausecut::python
