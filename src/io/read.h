#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <stdexcept>
#include <string>

#include "clausecut/limits.h"
#include "model/problem.h"

namespace clausecut::io {

enum class Format { kWcnf, kCnf, kOpb };

struct ReadOptions {
  /// Read the clauses of a `p cnf` file as hard, not as soft with weight 1.
  bool hard_cnf = false;
  const StopToken* stop = nullptr;
  /// Gets "FILE:LINE: cause" for what is suspect but has only one reading.
  std::function<void(const std::string&)> on_warning;
  /// Gets a remark on how a sound file was understood.
  std::function<void(const std::string&)> on_note;
};

struct Input {
  Problem problem;
  Format format = Format::kWcnf;
};

/// Reads WCNF, CNF or OPB, plain or compressed; "-" is standard input. Returns nothing if told to stop.
/// Throws std::system_error if the file cannot be opened, and std::invalid_argument, as "FILE:LINE: cause", if it is
/// broken.
std::optional<Input> read_problem(const std::string& path, const ReadOptions& options = {});
/// The same from a stream, which messages call `name`.
std::optional<Input> read_problem(std::istream& stream, const std::string& name, const ReadOptions& options = {});

}  // namespace clausecut::io
