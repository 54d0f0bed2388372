#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "clausecut/literal.h"

namespace clausecut::io {

/// The file that a proof is about. By default that is the problem's form, as write_opb() gives it.
struct Statement {
  /// Whether it has the problem's own clauses and constraints instead.
  bool is_problem = false;
  bool has_objective = true;
  /// By soft clause: its place among all clauses, from 1. If this is empty, they follow the hard ones.
  std::vector<Variable> soft_positions;
};

/// Follows a text as it is read, to tell whether VeriPB would read the same problem from it. That takes WCNF without a
/// header, CNF and linear OPB with one constraint to a line, in their plainest spelling.
class StatementReader {
 public:
  /// Takes the next bytes, and none at the end.
  void take(std::string_view text);

  /// Why the checker cannot read the text, as in "line 3 has a decimal weight". Empty if it can.
  const std::string& obstacle() const { return obstacle_; }
  /// If it can. A CNF file has only hard clauses.
  Statement statement() && { return std::move(statement_); }

 private:
  enum class Format { kUnknown, kWcnf, kCnf, kOpb };

  /// These return an obstacle, or nothing.
  std::string_view read_line(std::string_view line);
  std::string_view read_header(std::string_view line);
  std::string_view read_clauses(std::string_view line);
  std::string_view read_constraint(std::string_view line);

  Format format_ = Format::kUnknown;
  Statement statement_{true, true, {}};
  std::string obstacle_;
  bool after_blank_line_ = false;
  /// The start of a line that has not ended yet.
  std::string partial_;
  std::int64_t lines_ = 0;
  Variable clauses_ = 0;
  bool inside_clause_ = false;
  std::uint64_t largest_variable_ = kMaxVariables;
};

}  // namespace clausecut::io
