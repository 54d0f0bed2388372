#include "proof/branches.h"

#include <algorithm>
#include <array>

namespace clausecut::proof {

Branches::Node Branches::split(Node node, Literal decision) {
  if (unused_.empty()) {
    unused_.push_back(static_cast<Node>(entries_.size()));
    entries_.resize(entries_.size() + 2);
  }
  const Node first = unused_.back();
  unused_.pop_back();
  for (const Node child : {first, first + 1}) {
    entries_[child].parent = node;
    entries_[child].decision = child == first ? decision : ~decision;
    entries_[child].closed = false;
  }
  return first;
}

Clause& Branches::clause_against(Node node) {
  clause_.clear();
  for (; node != kRoot; node = entries_[node].parent) clause_.push_back(~entries_[node].decision);
  return clause_;
}

void Branches::imply(Node node, ClauseView literals, std::optional<Literal> cases) {
  if (literals.empty()) return;
  if (literals.size() == 1 && !cases) {
    clause_against(node).push_back(literals.front());
    return keep(node, log_.state(clause_));
  }
  const Constraint claim = Constraint::implication(negation_of(clause_against(node)), literals);
  if (!cases) return keep(node, log_.state(claim));
  log_.suppose_false(claim);
  log_.state(std::array{*cases}).release();
  keep(node, log_.conclude());
}

// The clauses of closed siblings lead propagation down to the node, so one clause closes all that ends with it.
void Branches::close(Node node) {
  Node top = node;
  while (top != kRoot && entries_[sibling_of(top)].closed) top = entries_[top].parent;
  if (top == kRoot) log_.add({});
  Lemma refutation = top == kRoot ? Lemma() : log_.state(clause_against(top));
  for (; node != top; node = entries_[node].parent) {
    entries_[node].lemmas.clear();
    entries_[sibling_of(node)].lemmas.clear();
    unused_.push_back(std::min(node, sibling_of(node)));
  }
  entries_[top].lemmas.clear();
  entries_[top].closed = true;
  keep(top, std::move(refutation));
}

}  // namespace clausecut::proof
