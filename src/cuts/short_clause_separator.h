#pragma once

#include <string>
#include <vector>

#include "clausecut/separator.h"

namespace clausecut {

/// Finds implied clauses of one and two literals by probing. It needs no integral variable, and its effort in one call
/// is bounded: the next call goes on where this one ended.
class ShortClauseSeparator final : public Separator {
 public:
  std::string name() const override { return "short-clauses"; }
  std::vector<Inequality> separate(const SeparationContext& context) override;

 private:
  Variable next_ = 0;
};

}  // namespace clausecut
