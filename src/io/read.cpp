#include "io/read.h"

#include <algorithm>

#include "io/opb_names.h"
#include "io/paths.h"
#include "io/readers.h"

namespace clausecut::io {
namespace {

/// Whether `line` opens with one coefficient and a name, as in `+1*v1` or `2 ~"a b"`.
bool opens_named_term(std::string_view line) {
  const auto skip = [&](std::string_view letters) {
    const std::size_t count = std::min(line.find_first_not_of(letters), line.size());
    line.remove_prefix(count);
    return count > 0;
  };
  const bool has_sign = skip("+-");
  skip(" \t");
  const bool has_number = !opens_name(line) && skip("0123456789.eE+-");
  const bool apart = skip(" \t*~");
  // In WCNF+, a 'w' after the weight opens a constraint.
  if (line.starts_with('w') && line.find_first_of(" \t") == 1) return line.find(';') != std::string_view::npos;
  return opens_name(line) && (has_number ? apart : has_sign || apart);
}

/// An OPB file opens with a comment, an objective or a constraint. No line that opens a DIMACS file looks like these.
bool opens_opb(std::string_view line) {
  if (line.starts_with('*') || line.starts_with('[') || line.starts_with('@')) return true;
  for (const std::string_view keyword : {"min", "max", "soft"}) {
    if (equals_ignoring_case(line.substr(0, keyword.size()), keyword)) return true;
  }
  const std::size_t letter = line.find_first_not_of("0123456789eE+-.*~ \t");
  return (letter != std::string_view::npos && equals_ignoring_case(line.substr(letter, 1), "x")) ||
         opens_named_term(line);
}

std::optional<Input> read_source(ByteSource source, const std::string& name, const ReadOptions& options) {
  bool is_opb = false;
  try {
    Scanner scanner(std::move(source), name, options.stop, options.on_text);
    if (opens_lp(scanner.preview_line())) return read_lp(scanner, options);
    // Both MPS and OPB may open with comments.
    if (opens_mps(scanner.peek() == '*' ? scanner.preview_text() : scanner.preview_line())) {
      return read_mps(scanner, options);
    }
    is_opb = opens_opb(scanner.preview_line());
    return is_opb ? read_opb(scanner, options) : read_dimacs(scanner, options);
  } catch (PastLimit& refusal) {
    refusal.is_opb = is_opb;
    throw;
  } catch (const ReadStopped&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<Input> read_problem(const std::string& path, const ReadOptions& options) {
  std::optional<Input> input = read_source(open_file(path, options.stop), path, options);
  if (input && path != "-") input->problem.set_source(resolved_path(path));
  return input;
}

std::optional<Input> read_problem(std::istream& stream, const std::string& name, const ReadOptions& options) {
  return read_source(open_stream(stream), name, options);
}

}  // namespace clausecut::io
