#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "clausecut/literal.h"

namespace clausecut {

/// From the user's variables to dense ones, in three bits a variable, so that it stays in the cache and unused
/// variables cost next to nothing. Within a page, the variables that were served together have consecutive images.
class VariableMap {
 public:
  /// Notes that the user's `variable` needs a dense one.
  void request(Variable variable) {
    const std::size_t page = variable / kPageSize;
    if (page >= pages_.size()) pages_.resize(page + 1);
    if ((pages_[page].consecutive & bit_of(variable)) != 0) return;
    pages_[page].requested |= bit_of(variable);
    next_page_ = std::min(next_page_, page);
  }

  bool has_requests() const { return next_page_ < pages_.size(); }

  /// Maps some of the requested variables to `create(variable)`, which must count upwards. The smallest go first, as
  /// encoders number related variables close together.
  template <typename Create>
  void serve_some(Create create) {
    Page& page = pages_[next_page_];
    const bool first_time = page.consecutive == 0;
    for (; page.requested != 0; page.requested &= page.requested - 1) {
      const auto variable = static_cast<Variable>(next_page_ * kPageSize + std::countr_zero(page.requested));
      if (first_time) {
        page.first = create(variable) - std::popcount(page.consecutive);
        page.consecutive |= bit_of(variable);
      } else if (!latecomers_.contains(variable)) {
        latecomers_.emplace(variable, create(variable));
      }
    }
    ++next_page_;
  }

  /// Nothing if the variable has not been served.
  std::optional<Literal> find(Literal literal) const {
    const Variable variable = literal.variable();
    if (variable / kPageSize >= pages_.size()) return std::nullopt;
    const Page& page = pages_[variable / kPageSize];
    if (page.consecutive == ~Mask{0}) return Literal(page.first + variable % kPageSize, literal.positive());
    if ((page.consecutive & bit_of(variable)) != 0) {
      return Literal(page.first + std::popcount(page.consecutive & (bit_of(variable) - 1)), literal.positive());
    }
    const auto late = latecomers_.find(variable);
    if (late == latecomers_.end()) return std::nullopt;
    return Literal(late->second, literal.positive());
  }

  Literal operator[](Literal literal) const { return find(literal).value(); }

 private:
  using Mask = std::uint32_t;
  static constexpr Variable kPageSize = 32;
  struct Page {
    Mask consecutive = 0;
    Variable first = 0;  // the image of the lowest of them
    Mask requested = 0;
  };

  static Mask bit_of(Variable variable) { return Mask{1} << (variable % kPageSize); }

  std::vector<Page> pages_;
  std::unordered_map<Variable, Variable> latecomers_;
  std::size_t next_page_ = 0;  // no page before it has a request
};

}  // namespace clausecut
