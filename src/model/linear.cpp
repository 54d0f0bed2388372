#include "model/linear.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

// Up to here "all but one" takes a binary clause for each pair, which clique detection can read.
constexpr std::size_t kMaxPairwiseTerms = 16;
// What a diagram's propagation is worth, in size, before adders take over. The floor admits any "at most 4".
constexpr std::size_t kDiagramNodesPerTerm = 100;
constexpr std::size_t kFewestDiagramNodesPerTerm = 5;
constexpr std::size_t kLargeDiagramNodes = 1'000'000;

void encode_normal(const Inequality& normal, CnfOpt& form) {
  const std::vector<Term>& terms = normal.terms;
  if (is_at_most_one(normal) && terms.size() <= kMaxPairwiseTerms) {
    for (std::size_t second = 1; second < terms.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        form.clauses.add({terms[first].literal, terms[second].literal});
      }
    }
    return;
  }
  const std::size_t max_nodes = std::max(std::min(kDiagramNodesPerTerm * terms.size(), kLargeDiagramNodes),
                                         kFewestDiagramNodesPerTerm * terms.size());
  if (!encode_as_diagram(normal, max_nodes, form)) encode_as_adders(normal, form);
}

}  // namespace

void encode_rows(CnfOpt& form) {
  for (Inequality& row : std::exchange(form.rows, {})) {
    std::ranges::stable_sort(row.terms, std::greater{}, &Term::coefficient);
    encode_normal(row, form);
  }
}

}  // namespace clausecut
