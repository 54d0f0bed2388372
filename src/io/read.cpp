#include "io/read.h"

#include "io/readers.h"

namespace clausecut::io {
namespace {

/// An OPB file opens with a comment, an objective or a constraint. No line that opens a DIMACS file looks like these.
bool opens_opb(std::string_view line) {
  if (line.starts_with('*')) return true;
  for (const std::string_view keyword : {"min", "max", "soft"}) {
    if (equals_ignoring_case(line.substr(0, keyword.size()), keyword)) return true;
  }
  const std::size_t letter = line.find_first_not_of("0123456789eE+-.*~ \t");
  return letter != std::string_view::npos && equals_ignoring_case(line.substr(letter, 1), "x");
}

std::optional<Input> read_source(ByteSource source, const std::string& name, const ReadOptions& options) {
  try {
    Scanner scanner(std::move(source), name, options.stop);
    return opens_opb(scanner.preview_line()) ? read_opb(scanner, options) : read_dimacs(scanner, options);
  } catch (const ReadStopped&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<Input> read_problem(const std::string& path, const ReadOptions& options) {
  return read_source(open_file(path, options.stop), path, options);
}

std::optional<Input> read_problem(std::istream& stream, const std::string& name, const ReadOptions& options) {
  return read_source(open_stream(stream), name, options);
}

}  // namespace clausecut::io
