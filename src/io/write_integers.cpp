#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <string>
#include <unordered_set>
#include <vector>

#include "io/lp_symbols.h"
#include "io/program_builder.h"
#include "io/typography.h"
#include "io/write.h"

namespace clausecut::io {
namespace {

/// Some readers of the LP format limit the length of a line.
constexpr std::size_t kEntriesPerLine = 8;

/// The user's names where the format can hold them, and else new ones, for which it writes a comment.
class WrittenNames {
 public:
  WrittenNames(std::ostream& out, const Integers& integers, bool lp) : out_(out), lp_(lp) {
    for (const IntegerColumn& column : integers.columns) given_.insert(column.name);
    for (const IntegerRow& row : integers.rows) given_.insert(row.name);
    for (const IntegerColumn& column : integers.columns) columns.push_back(fit(column.name, "x"));
    for (const IntegerRow& row : integers.rows) {
      rows.push_back(taken_rows_.insert(row.name).second ? fit(row.name, "r") : fresh("r"));
    }
  }

  std::string fresh(std::string_view stem) {
    std::string name(stem);
    for (name += std::to_string(++count_); !given_.insert(name).second;) name += '_';
    return name;
  }

  std::vector<std::string> columns;
  std::vector<std::string> rows;

 private:
  std::string fit(const std::string& name, std::string_view stem) {
    const bool fits = lp_ ? is_lp_name(name) && !is_any_of(name, {"inf", "infinity", "nan", "free"})
                          : !name.empty() && name.find_first_of(" \t") == std::string::npos && name != "*";
    if (fits && !has_lookalike(name)) return name;
    std::string other = fresh(stem);
    if (!name.empty()) out_ << (lp_ ? "\\ " : "* ") << other << " is " << name << '\n';
    return other;
  }

  std::ostream& out_;
  bool lp_;
  std::unordered_set<std::string> given_;
  std::unordered_set<std::string> taken_rows_;
  std::size_t count_ = 0;
};

/// An entry for each column, as the user wrote it, and the constant.
std::pair<std::vector<IntegerEntry>, Decimal> written_objective(const Problem& problem) {
  const Integers& integers = problem.integers();
  std::vector<IntegerEntry> entries(integers.columns.size());
  for (std::uint32_t column = 0; column < entries.size(); ++column) entries[column].column = column;
  BigInteger constant = problem.cost({});
  for (const auto [soft, column] : integers.costs) {
    constant -= problem.weights()[soft];
    entries[column].coefficient =
        problem.in_user_sense(problem.weights()[soft]) * Decimal{1, integers.columns[column].places};
  }
  return {std::move(entries), problem.in_user_sense(constant)};
}

void write_entries(std::ostream& out, const std::vector<IntegerEntry>& entries, const WrittenNames& names) {
  for (std::size_t at = 0; at < entries.size(); ++at) {
    const auto& [coefficient, column] = entries[at];
    out << (at > 0 && at % kEntriesPerLine == 0 ? "\n " : "")
        << (coefficient.digits < 0 ? " - " + (-coefficient).text() : " + " + coefficient.text()) << ' '
        << names.columns[column];
  }
  if (entries.empty() && !names.columns.empty()) out << " 0 " << names.columns[0];
}

bool is_equation(const IntegerRow& row) { return row.lower && row.upper && row.lower->compare(*row.upper) == 0; }

/// A range is two rows, as the solvers disagree on how to write one.
template <typename Write>
void for_each_side(const Integers& integers, WrittenNames& names, Write write) {
  for (std::size_t at = 0; at < integers.rows.size(); ++at) {
    const IntegerRow& row = integers.rows[at];
    if (is_read_as_infinite(row.lower.value_or(Decimal())) || is_read_as_infinite(row.upper.value_or(Decimal()))) {
      throw PastLimit(fmt::format("row {} has a side of 1e20 or more, which LP and MPS take as infinite: write OPB",
                                  quote(names.rows[at])));
    }
    if (row.lower) write(row, names.rows[at], is_equation(row) ? 'E' : 'G', *row.lower);
    if (row.upper && !is_equation(row)) write(row, row.lower ? names.fresh("r") : names.rows[at], 'L', *row.upper);
  }
}

}  // namespace

void write_lp(std::ostream& out, const Problem& problem) {
  const Integers& integers = problem.integers();
  WrittenNames names(out, integers, true);
  const auto [objective, constant] = written_objective(problem);
  out << (problem.maximizes() ? "Maximize\n " : "Minimize\n ") << names.fresh("cost") << ':';
  write_entries(out, objective, names);
  if (constant.digits != 0) out << (constant.digits < 0 ? " - " + (-constant).text() : " + " + constant.text());
  out << "\nSubject To\n";
  for_each_side(integers, names, [&](const IntegerRow& row, const std::string& name, char kind, const Decimal& side) {
    out << ' ' << name << ':';
    if (row.indicator)
      out << ' ' << names.columns[row.indicator->variable()] << (row.indicator->positive() ? " = 1 ->" : " = 0 ->");
    write_entries(out, row.entries, names);
    out << (kind == 'E' ? " = " : kind == 'G' ? " >= " : " <= ") << side.text() << '\n';
  });
  out << "Bounds\n";
  for (std::size_t at = 0; at < names.columns.size(); ++at) {
    const IntegerColumn& column = integers.columns[at];
    out << ' ' << (column.lower ? column.lower->text() : "-inf") << " <= " << names.columns[at]
        << " <= " << (column.upper ? column.upper->text() : "+inf") << '\n';
  }
  out << "Generals\n";
  for (std::size_t at = 0; at < names.columns.size(); ++at) {
    if (!integers.columns[at].continuous) out << ' ' << names.columns[at] << '\n';
  }
  out << "End\n";
}

void write_mps(std::ostream& out, const Problem& problem) {
  const Integers& integers = problem.integers();
  WrittenNames names(out, integers, false);
  const auto [objective, constant] = written_objective(problem);
  const std::string cost = names.fresh("cost");
  out << "NAME clausecut FREE\n" << (problem.maximizes() ? "OBJSENSE\n MAX\n" : "") << "ROWS\n N " << cost << '\n';
  std::vector<std::string> cells(objective.size());
  std::string sides = constant.digits != 0 ? fmt::format(" rhs {} {}\n", cost, (-constant).text()) : "";
  std::string indicators;
  for_each_side(integers, names, [&](const IntegerRow& row, const std::string& name, char kind, const Decimal& side) {
    out << ' ' << kind << ' ' << name << '\n';
    for (const auto& [coefficient, column] : row.entries) {
      cells[column] += fmt::format(" {} {} {}\n", names.columns[column], name, coefficient.text());
    }
    sides += fmt::format(" rhs {} {}\n", name, side.text());
    if (row.indicator) {
      indicators +=
          fmt::format(" IF {} {} {:d}\n", name, names.columns[row.indicator->variable()], row.indicator->positive());
    }
  });
  out << "COLUMNS\n";
  bool is_integer = false;
  for (std::size_t at = 0; at <= cells.size(); ++at) {
    if (const bool wanted = at < cells.size() && !integers.columns[at].continuous;
        std::exchange(is_integer, wanted) != wanted) {
      out << (wanted ? " MARKER 'MARKER' 'INTORG'\n" : " MARKER 'MARKER' 'INTEND'\n");
    }
    if (at < cells.size())
      out << ' ' << names.columns[at] << ' ' << cost << ' ' << objective[at].coefficient.text() << '\n' << cells[at];
  }
  out << "RHS\n" << sides << "BOUNDS\n";
  for (std::size_t at = 0; at < cells.size(); ++at) {
    const IntegerColumn& column = integers.columns[at];
    const std::string& name = names.columns[at];
    out << (column.lower ? fmt::format(" LO bound {} {}\n", name, column.lower->text())
                         : fmt::format(" MI bound {}\n", name))
        << (column.upper ? fmt::format(" UP bound {} {}\n", name, column.upper->text())
                         : fmt::format(" PL bound {}\n", name));
  }
  out << (indicators.empty() ? "" : "INDICATORS\n") << indicators << "ENDATA\n";
}

}  // namespace clausecut::io
