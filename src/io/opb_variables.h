#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/lowering.h"

namespace clausecut::io {

/// The variables and products of an OPB file. Their numbers depend on the whole file, so they are read as stand-ins.
///
/// If every name is an x with a number from 1, that is its number, however it is spelled. Otherwise each spelling is a
/// variable, and they are numbered without gaps: x0, x1 and so on first, then the others as they appear.
class OpbVariables {
 public:
  /// The stand-in for a variable.
  Literal named(std::string_view name);
  /// The stand-in for a product of stand-ins for variables.
  Literal product(ClauseView factors);

  /// Declares the variables in `problem`, once all have been read. `promised` is the header's count.
  void declare(Problem& problem, std::uint64_t promised);
  /// After that: the literals whose product a stand-in is.
  Clause factors(Literal stand_in) const;
  /// After that: the one literal that holds when a stand-in does.
  Literal literal(Literal stand_in, Lowering& lowering) const;

 private:
  /// A stand-in's variable is kKinds * index + kind.
  enum Kind : Variable { kNumber, kName, kProduct, kKinds };

  Literal variable_literal(Literal stand_in) const;

  /// The n of each plain xn, and by n whether it is among them.
  std::vector<Variable> numbers_;
  std::vector<bool> seen_;
  /// All other names, with their indices.
  std::unordered_map<std::string, Variable> names_;
  /// By index of a name, once declared.
  std::vector<Variable> variables_of_names_;
  ClauseList products_;
  bool numbered_ = true;
};

}  // namespace clausecut::io
