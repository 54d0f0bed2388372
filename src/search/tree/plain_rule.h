#pragma once

#include "model/cnfopt.h"
#include "search/tree/node.h"

namespace clausecut {

/// Branches on the first free variable, cheaper value first: what is left when no other rule has an opinion.
class PlainRule : public NodeRule {
 public:
  explicit PlainRule(const CnfOpt& problem) : problem_(problem) {}

  Verdict visit(Node& node) override {
    Variable variable = 0;
    while (!node.trail().is_free(variable)) ++variable;
    node.charge(variable);
    return Verdict::branch({variable, problem_.weight({variable, false}) != 0});
  }

 private:
  const CnfOpt& problem_;
};

}  // namespace clausecut
