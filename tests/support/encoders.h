#pragma once

#include <bit>
#include <optional>

#include "model/linear.h"
#include "support/brute_force.h"

// Ways in which users' tools write "the weights of the true literals add up to at most `most`" as clauses.
namespace clausecut::testing {

inline Literal new_wire(CnfOpt& form) { return {form.add_variable(0), true}; }

/// Two unary numbers added. Entry k is true if the number is above k.
inline Clause add_unary(const Clause& one, const Clause& other, CnfOpt& form) {
  if (one.empty() || other.empty()) return one.empty() ? other : one;
  Clause sum;
  while (sum.size() < one.size() + other.size()) sum.push_back(new_wire(form));
  for (std::size_t left = 0; left <= one.size(); ++left) {
    for (std::size_t right = left == 0 ? 1 : 0; right <= other.size(); ++right) {
      Clause rule{sum[left + right - 1]};
      if (left > 0) rule.push_back(~one[left - 1]);
      if (right > 0) rule.push_back(~other[right - 1]);
      form.clauses.add(rule);
    }
  }
  return sum;
}

inline Clause totalizer(ClauseView literals, CnfOpt& form) {
  if (literals.size() < 2) return {literals.begin(), literals.end()};
  const Clause left = totalizer(literals.first(literals.size() / 2), form);
  return add_unary(left, totalizer(literals.subspan(literals.size() / 2), form), form);
}

inline void forbid_above(const Clause& unary, std::int64_t most, CnfOpt& form) {
  if (most < std::ssize(unary)) form.clauses.add({~unary[most]});
}

inline Clause repeated(const std::vector<Term>& terms) {
  Clause literals;
  for (const Term& term : terms) literals.insert(literals.end(), term.coefficient, term.literal);
  return literals;
}

inline void write_counter(const std::vector<Term>& terms, std::int64_t most, CnfOpt& form) {
  Clause before;
  for (const Term& term : terms) {
    Clause after;
    while (std::ssize(after) < most) after.push_back(new_wire(form));
    for (std::size_t sum = 0; sum <= before.size(); ++sum) {
      if (sum > 0) form.clauses.add({~before[sum - 1], after[sum - 1]});
      Clause rule{~term.literal};
      if (sum > 0) rule.push_back(~before[sum - 1]);
      if (sum + term.coefficient <= after.size()) rule.push_back(after[sum + term.coefficient - 1]);
      form.clauses.add(rule);
    }
    for (std::size_t sum = after.size(); sum-- > 1;) form.clauses.add({~after[sum], after[sum - 1]});
    before = after;
  }
}

/// For weights of 1.
inline void write_totalizer(const std::vector<Term>& terms, std::int64_t most, CnfOpt& form) {
  forbid_above(totalizer(repeated(terms), form), most, form);
}

/// An insertion sort whose comparators are defined in both directions.
inline Clause sorter(Clause sorted, CnfOpt& form) {
  const auto conjunction = [&](Literal one, Literal other) {
    const Literal both = new_wire(form);
    form.clauses.add({both, ~one, ~other});
    form.clauses.add({~both, one});
    form.clauses.add({~both, other});
    return both;
  };
  for (std::size_t end = 1; end < sorted.size(); ++end) {
    for (std::size_t at = end; at > 0; --at) {
      const Literal lower = conjunction(sorted[at - 1], sorted[at]);
      sorted[at - 1] = ~conjunction(~sorted[at - 1], ~sorted[at]);
      sorted[at] = lower;
    }
  }
  return sorted;
}

/// An input of weight w enters the sorter w times.
inline void write_sorter(const std::vector<Term>& terms, std::int64_t most, CnfOpt& form) {
  forbid_above(sorter(repeated(terms), form), most, form);
}

/// Each bit of the weights is counted in unary, and half of each count is carried into the next.
inline void write_watchdog(std::vector<Term> terms, std::int64_t most, CnfOpt& form) {
  const auto heaviest = static_cast<std::uint64_t>(std::ranges::max(terms, {}, &Term::coefficient).coefficient);
  const auto top = static_cast<std::int64_t>(std::bit_floor(heaviest));
  terms.push_back({top - 1 - most % top, new_wire(form)});
  form.clauses.add({terms.back().literal});
  Clause count;
  for (std::int64_t bit = 1; bit <= top; bit *= 2) {
    Clause carries;
    for (std::size_t at = 1; at < count.size(); at += 2) carries.push_back(count[at]);
    Clause column;
    for (const Term& term : terms) {
      if ((term.coefficient & bit) != 0) column.push_back(term.literal);
    }
    count = add_unary(totalizer(column, form), carries, form);
  }
  forbid_above(count, most / top, form);
}

inline Inequality at_least_form(std::vector<Term> terms, std::int64_t most) {
  Inequality row{std::move(terms), -most};
  for (Term& term : row.terms) term.coefficient = -term.coefficient;
  row = normal_row(row);
  std::ranges::stable_sort(row.terms, std::greater(), &Term::coefficient);
  return row;
}
inline void write_diagram(const std::vector<Term>& terms, std::int64_t most, CnfOpt& form) {
  encode_as_diagram(at_least_form(terms, most), 100'000, form);
}
/// A node is true if the room that is left is at most its own. It implies the next looser node of each of its levels.
inline void write_ordered_diagram(const std::vector<Term>& terms, std::int64_t most, CnfOpt& form) {
  using Node = std::optional<Literal>;  // none where the rest fits for sure
  std::vector<Node> below(most + 1);    // by room
  for (const Term& term : terms) {
    std::vector<Node> level(below.size());
    const auto taken = [&](std::int64_t room) {
      return std::pair(room >= term.coefficient, room >= term.coefficient ? below[room - term.coefficient] : Node());
    };
    for (std::int64_t room = most; room >= 0; --room) {
      const auto [fits, with] = taken(room);
      if (room < most && below[room] == below[room + 1] && taken(room) == taken(room + 1)) {
        level[room] = level[room + 1];
      } else if (fits && with == below[room]) {
        level[room] = with;
      } else {
        const Literal node = level[room].emplace(new_wire(form));
        if (const Node without = below[room]) form.clauses.add({~node, *without});
        with ? form.clauses.add({~node, ~term.literal, *with}) : form.clauses.add({~node, ~term.literal});
      }
    }
    for (std::int64_t room = 0; room < most; ++room) {
      const Node tight = level[room];
      if (const Node loose = level[room + 1]; tight && loose && tight != loose) form.clauses.add({~*tight, *loose});
    }
    below = level;
  }
  if (const Node root = below.back()) form.clauses.add({*root});
}

inline void write_adders(const std::vector<Term>& terms, std::int64_t most, CnfOpt& form) {
  encode_as_adders(at_least_form(terms, most), form);
}

}  // namespace clausecut::testing
