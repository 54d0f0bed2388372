#include <bit>
#include <optional>
#include <vector>

#include "model/linear.h"

namespace clausecut {
namespace {

struct AdderOutputs {
  Literal sum;
  Literal carry;
};

// Defines the two bits of the number of true `inputs`, of which there are two or three.
AdderOutputs add_adder(ClauseView inputs, CnfOpt& form) {
  const Literal sum(form.add_variable(0), true);
  const Literal carry(form.add_variable(0), true);
  Clause clause;
  const auto forbid_unless = [&](unsigned chosen, unsigned values, Literal consequence) {
    clause.assign({consequence});
    for (std::size_t at = 0; at < inputs.size(); ++at) {
      if (((chosen >> at) & 1U) != 0) clause.push_back(((values >> at) & 1U) != 0 ? ~inputs[at] : inputs[at]);
    }
    form.clauses.add(clause);
  };
  const unsigned all = (1U << inputs.size()) - 1;
  for (unsigned subset = 0; subset <= all; ++subset) {
    const int size = std::popcount(subset);
    forbid_unless(all, subset, size % 2 == 1 ? sum : ~sum);
    if (size == 2) forbid_unless(subset, all, carry);
    if (size + 1 == std::ssize(inputs)) forbid_unless(subset, 0, ~carry);
  }
  return {sum, carry};
}

// A number is below the bound if, for some set bit of the bound, it lacks that bit and has none above it that the bound
// lacks. A missing digit is 0.
void require_at_least(const std::vector<std::optional<Literal>>& digits, std::uint64_t bound, CnfOpt& form) {
  Clause higher;
  for (std::size_t bit = digits.size(); bit-- > 0;) {
    const bool needed = ((bound >> bit) & 1U) != 0;
    if (digits[bit]) higher.push_back(*digits[bit]);
    if (needed) form.clauses.add(higher);
    if (needed && digits[bit]) higher.pop_back();
  }
}

}  // namespace

void encode_as_adders(const Inequality& normal, CnfOpt& form) {
  constexpr std::size_t kBits = 63;  // the sum has no more, so a carry out of the last column is false
  std::vector<std::optional<Literal>> digits(kBits);
  Clause carries;
  for (std::size_t bit = 0; bit < kBits; ++bit) {
    Clause column = std::move(carries);
    carries = {};
    for (const Term& term : normal.terms) {
      if (((term.coefficient >> bit) & 1) != 0) column.push_back(term.literal);
    }
    // The column is a queue, which keeps the network shallow.
    for (std::size_t head = 0; head + 1 < column.size();) {
      const std::size_t width = std::min<std::size_t>(3, column.size() - head);
      const AdderOutputs outputs = add_adder(ClauseView(column).subspan(head, width), form);
      head += width;
      column.push_back(outputs.sum);
      carries.push_back(outputs.carry);
    }
    if (!column.empty()) digits[bit] = column.back();
  }
  require_at_least(digits, static_cast<std::uint64_t>(normal.at_least), form);
}

}  // namespace clausecut
