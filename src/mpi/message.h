#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "mpi/transport.h"
#include "schedule/parallel/subtree_pool.h"
#include "search/search.h"

// Messages are the bytes of their members, so all ranks must run one build on one kind of processor.
// Each type lists its members once, in `fields`, for both directions.
namespace clausecut::mpi {

template <typename Archive>
void fields(Archive& archive, Inequality& row) {
  archive(row.terms, row.at_least);
}
template <typename Archive>
void fields(Archive& archive, CnfOpt& problem) {
  archive(problem.clauses, problem.rows, problem.hints, problem.weights, problem.offset, problem.names);
}
template <typename Archive>
void fields(Archive& archive, EngineStatistics& engine) {
  archive(engine.name, engine.work, engine.seconds, engine.solutions, engine.bound_gain);
}
template <typename Archive>
void fields(Archive& archive, SeparatorStatistics& separator) {
  archive(separator.name, separator.calls, separator.cuts, separator.seconds, separator.bound_gain);
}
/// What add_effort() reads.
template <typename Archive>
void fields(Archive& archive, Statistics& effort) {
  archive(effort.nodes, effort.feasible_nodes, effort.cuts, effort.cut_literals, effort.cores, effort.conflicts,
          effort.lp_iterations, effort.engines, effort.separators);
}
template <typename Archive, typename Name>
void fields(Archive& archive, std::pair<Name, double>& parameter) {
  archive(parameter.first, parameter.second);
}
template <typename Archive>
void fields(Archive& archive, Subtree& subtree) {
  archive(subtree.literals, subtree.bound, subtree.share);
}

class Packer {
 public:
  template <typename... Values>
  void operator()(Values&&... values) {
    (put(values), ...);
  }
  Bytes take() { return std::move(bytes_); }

 private:
  template <typename Value>
  void put(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value> && !std::is_same_v<Value, ClauseView>) {
      bytes_.resize(bytes_.size() + sizeof value);
      std::memcpy(bytes_.data() + bytes_.size() - sizeof value, &value, sizeof value);
    } else if constexpr (requires { value.size(); }) {
      put(value.size());
      for (const auto& item : value) put(item);
    } else {
      fields(*this, const_cast<Value&>(value));  // Packing only reads.
    }
  }

  Bytes bytes_;
};

class Unpacker {
 public:
  explicit Unpacker(const Bytes& bytes) : bytes_(bytes) {}

  /// Containers must be empty.
  template <typename... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

 private:
  template <typename Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }

  template <typename Value>
  void get(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      if (bytes_.size() - position_ < sizeof value)
        throw std::runtime_error("a message from another rank is cut short");
      std::memcpy(&value, bytes_.data() + position_, sizeof value);
      position_ += sizeof value;
    } else if constexpr (std::is_same_v<Value, ClauseList>) {
      for (auto count = next<std::size_t>(); count > 0; --count) value.add(next<Clause>());
    } else if constexpr (std::is_same_v<Value, decltype(Options::parameters)>) {
      for (auto count = next<std::size_t>(); count > 0; --count) value.insert(next<std::pair<std::string, double>>());
    } else if constexpr (requires { value.size(); }) {
      for (auto count = next<std::size_t>(); count > 0; --count)
        value.insert(value.end(), next<typename Value::value_type>());
    } else {
      fields(*this, value);
    }
  }

  const Bytes& bytes_;
  std::size_t position_ = 0;
};

template <typename... Values>
Bytes pack(const Values&... values) {
  Packer packer;
  packer(values...);
  return packer.take();
}

template <typename... Values>
void unpack(const Bytes& bytes, Values&... values) {
  Unpacker{bytes}(values...);
}

}  // namespace clausecut::mpi
