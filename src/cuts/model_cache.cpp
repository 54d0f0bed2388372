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

int ModelCache::frequency(Literal literal) const {
  int count = 0;
  for (const Block& block : blocks_) count += std::popcount(block.models_of(literal));
  return count;
}

}  // namespace clausecut
