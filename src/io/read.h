#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "clausecut/limits.h"
#include "model/problem.h"

namespace clausecut::io {

/// WBO counts as OPB.
enum class Format { kWcnf, kCnf, kOpb, kLp, kMps };

struct ReadOptions {
  /// Read the clauses of a `p cnf` file as hard, not as soft with weight 1.
  bool hard_cnf = false;
  const StopToken* stop = nullptr;
  /// Gets "FILE:LINE: cause" for what is suspect but has only one reading.
  std::function<void(const std::string&)> on_warning;
  /// Gets a remark on how a sound file was understood.
  std::function<void(const std::string&)> on_note;
  /// Fill in the lines of Input.
  bool keep_lines = false;
  /// Gets the file as it is read, unpacked but not decoded, and no bytes at its end.
  std::function<void(std::string_view)> on_text = {};
};

/// How SCIP has changed an objective to write it in integers.
struct ObjectiveScale {
  Decimal factor{1};
  Decimal offset;

  /// The value of the model's own objective for a cost of the file.
  Decimal original(const Decimal& cost) const { return (cost + offset) * factor; }
};

/// A hard clause or constraint of the file, and the hard clauses and inequalities of the Problem that it became.
struct Rule {
  std::int64_t line = 0;
  std::size_t first_clause = 0;
  std::size_t end_clause = 0;
  std::size_t first_row = 0;
  std::size_t end_row = 0;
};

struct Input {
  Problem problem;
  Format format = Format::kWcnf;
  /// False for an OPB file that only asks whether there is a solution.
  bool has_objective = true;
  std::optional<ObjectiveScale> scale;
  /// If asked for: the line on which each soft clause and each inequality starts.
  std::vector<std::int64_t> soft_lines;
  std::vector<std::int64_t> constraint_lines;
  std::vector<Rule> rules;
  std::int64_t top_line = 0;

  /// Whether all its variables are the integers of the problem.
  bool has_columns() const { return format == Format::kLp || format == Format::kMps; }
};

/// Reads WCNF, CNF, OPB, WBO, LP or MPS, plain or compressed; "-" is standard input. Returns nothing if told to stop.
/// Throws std::system_error if the file cannot be opened, and std::invalid_argument, as "FILE:LINE: cause", if it is
/// broken.
std::optional<Input> read_problem(const std::string& path, const ReadOptions& options = {});
/// The same from a stream, which messages call `name`.
std::optional<Input> read_problem(std::istream& stream, const std::string& name, const ReadOptions& options = {});

}  // namespace clausecut::io
