#include "cuts/model_cache.h"

#include <algorithm>
#include <bit>

namespace clausecut {
namespace {

constexpr std::size_t kModelsPerBlock = 64;
/// More models answer more questions, but each question takes longer.
constexpr std::size_t kMaxModelBlocks = 32;
/// A large formula gets fewer blocks.
constexpr std::size_t kMaxModelWords = std::size_t{1} << 20;

}  // namespace

ModelCache::ModelCache(Variable variables)
    : variables_(variables),
      max_blocks_(std::clamp<std::size_t>(kMaxModelWords / std::max(variables, 1U), 1, kMaxModelBlocks)) {}

void ModelCache::add(const Assignment& model) {
  const std::size_t index = added_ / kModelsPerBlock % max_blocks_;
  const std::uint64_t bit = std::uint64_t{1} << (added_ % kModelsPerBlock);
  if (index == blocks_.size()) blocks_.push_back({0, std::vector<std::uint64_t>(variables_)});
  Block& block = blocks_[index];
  for (Variable variable = 0; variable < variables_; ++variable) {
    block.values[variable] = (block.values[variable] & ~bit) | (model[variable] ? bit : 0);
  }
  block.used |= bit;
  ++added_;
}

bool ModelCache::extends(ClauseView literals) const {
  return std::ranges::any_of(blocks_, [&](const Block& block) {
    std::uint64_t models = block.used;
    for (std::size_t i = 0; i < literals.size() && models != 0; ++i) models &= block.models_of(literals[i]);
    return models != 0;
  });
}

// A greedy hitting set: each literal taken is false in the most models that are left.
Clause ModelCache::unmet_part(ClauseView literals) const {
  std::vector<std::uint64_t> left(blocks_.size());
  std::ranges::transform(blocks_, left.begin(), &Block::used);
  const auto left_with = [&](Literal literal) {
    int count = 0;
    for (std::size_t i = 0; i < left.size(); ++i) count += std::popcount(left[i] & blocks_[i].models_of(literal));
    return count;
  };
  Clause part;
  while (extends(part)) {
    part.push_back(std::ranges::min(literals, {}, left_with));
    for (std::size_t i = 0; i < left.size(); ++i) left[i] &= blocks_[i].models_of(part.back());
  }
  for (const Literal literal : Clause(part)) {
    Clause rest = part;
    std::erase(rest, literal);
    if (!extends(rest)) part = std::move(rest);
  }
  return part;
}

}  // namespace clausecut
