#include "model/snapshot.h"

#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

namespace clausecut {
namespace {

/// Changes with the layout, so that an older release refuses what it would misread.
constexpr std::int64_t kSnapshotLayout = 2;
/// The digits of a Decimal are stored in this base, the highest first. Layout 1 always has two, and no count.
constexpr std::int64_t kSnapshotBase = 1'000'000'000'000'000'000;

struct SnapshotWriter {
  std::vector<std::int64_t> numbers;

  void put(std::int64_t number) { numbers.push_back(number); }
  void put_clause(ClauseView clause) {
    put(std::ssize(clause));
    for (const Literal literal : clause) put(literal.index());
  }
  void put_row(const Inequality& row) {
    put(std::ssize(row.terms));
    for (const Term& term : row.terms) numbers.insert(numbers.end(), {term.coefficient, term.literal.index()});
    put(row.at_least);
  }
  void put_decimal(Decimal number) {
    std::vector<std::int64_t> digits;
    for (; number.digits != 0; number.digits /= kSnapshotBase) {
      digits.push_back((number.digits % kSnapshotBase).convert_to<std::int64_t>());
    }
    put(std::ssize(digits));
    numbers.insert(numbers.end(), digits.rbegin(), digits.rend());
    put(number.exponent);
  }
  void put_bound(const std::optional<Decimal>& bound) {
    put(bound ? 1 : 0);
    if (bound) put_decimal(*bound);
  }
  void put_text(const std::string& text) {
    put(std::ssize(text));
    for (const char letter : text) put(static_cast<unsigned char>(letter));
  }
};

class SnapshotReader {
 public:
  explicit SnapshotReader(std::span<const std::int64_t> numbers) : rest_(numbers) {}

  static void require(bool condition) {
    if (!condition) throw std::invalid_argument("the saved solver is damaged, or from a later release");
  }

  bool at_end() const { return rest_.empty(); }
  std::int64_t take(std::int64_t least = -std::numeric_limits<std::int64_t>::max(),
                    std::int64_t most = std::numeric_limits<std::int64_t>::max()) {
    require(!at_end() && rest_.front() >= least && rest_.front() <= most);
    return std::exchange(rest_, rest_.subspan(1)).front();
  }
  std::size_t take_count() { return take(0, std::ssize(rest_)); }
  Literal take_literal(Variable variables) { return Literal::from_index(take(0, 2 * std::int64_t{variables} - 1)); }
  Clause take_clause(Variable variables) {
    Clause clause(take_count());
    for (Literal& literal : clause) literal = take_literal(variables);
    return clause;
  }
  Inequality take_row(Variable variables) {
    Inequality row{std::vector<Term>(take_count()), 0};
    for (Term& term : row.terms) term = {take(), take_literal(variables)};
    row.at_least = take();
    return row;
  }
  Decimal take_decimal(std::int64_t layout = kSnapshotLayout) {
    Decimal number;
    for (std::int64_t count = layout == 1 ? 2 : take(0, Decimal::kMostDigits); count > 0; --count) {
      number.digits = number.digits * kSnapshotBase + take(1 - kSnapshotBase, kSnapshotBase - 1);
    }
    number.exponent = static_cast<int>(take(-Decimal::kMostDigits, Decimal::kMostDigits));
    return number.checked();
  }
  std::optional<Decimal> take_bound() { return take(0, 1) == 1 ? std::optional(take_decimal()) : std::nullopt; }
  std::string take_text() {
    std::string text(take_count(), '\0');
    for (char& letter : text) letter = static_cast<char>(take(0, std::numeric_limits<unsigned char>::max()));
    return text;
  }

 private:
  std::span<const std::int64_t> rest_;
};

void put_integers(SnapshotWriter& out, const Integers& integers) {
  out.put(std::ssize(integers.columns));
  for (const IntegerColumn& column : integers.columns) {
    out.put_text(column.name);
    out.put_bound(column.lower);
    out.put_bound(column.upper);
    out.put(column.continuous ? 1 : 0);
    out.put(column.places);
  }
  out.put(std::ssize(integers.rows));
  for (const IntegerRow& row : integers.rows) {
    out.put(std::ssize(row.entries));
    for (const auto& [coefficient, column] : row.entries) {
      out.put_decimal(coefficient);
      out.put(column);
    }
    out.put(std::ssize(row.terms));
    for (const auto& [coefficient, literal] : row.terms) {
      out.put_decimal(coefficient);
      out.put(literal.index());
    }
    out.put_bound(row.lower);
    out.put_bound(row.upper);
    out.put_clause(row.conditions);
    out.put_clause(row.indicator ? Clause{*row.indicator} : Clause());
    out.put_text(row.name);
  }
  out.put(std::ssize(integers.costs));
  for (const auto [soft, column] : integers.costs)
    out.numbers.insert(out.numbers.end(), {static_cast<std::int64_t>(soft), column});
}

void take_integers(SnapshotReader& in, Problem& problem) {
  const auto columns = static_cast<Variable>(in.take_count());
  const auto take_column = [&] { return static_cast<std::uint32_t>(in.take(0, std::int64_t{columns} - 1)); };
  for (Variable column = 0; column < columns; ++column) {
    problem.add_integer({in.take_text(), in.take_bound(), in.take_bound(), in.take(0, 1) == 1,
                         static_cast<int>(in.take(0, Decimal::kMostDigits))});
  }
  for (std::size_t count = in.take_count(); count > 0; --count) {
    IntegerRow row{std::vector<IntegerEntry>(in.take_count())};
    for (IntegerEntry& entry : row.entries) entry = {in.take_decimal(), take_column()};
    row.terms.resize(in.take_count());
    for (DecimalTerm& term : row.terms) term = {in.take_decimal(), in.take_literal(problem.variable_count())};
    row.lower = in.take_bound();
    row.upper = in.take_bound();
    row.conditions = in.take_clause(problem.variable_count());
    for (const Literal indicator : in.take_clause(columns)) row.indicator = indicator;
    row.name = in.take_text();
    problem.add_integer_row(std::move(row));
  }
  std::int64_t soft = -1;
  for (std::size_t count = in.take_count(); count > 0; --count) {
    soft = in.take(soft + 1, static_cast<std::int64_t>(problem.soft().size()) - 1);
    SnapshotReader::require(problem.soft()[soft].empty());
    problem.add_integer_cost({static_cast<std::size_t>(soft), take_column()});
  }
}

}  // namespace

std::vector<std::int64_t> take_snapshot(const Problem& problem) {
  const Auxiliaries& auxiliaries = problem.auxiliaries();
  SnapshotWriter out{
      {kSnapshotLayout, problem.variable_count(), problem.maximizes() ? 1 : 0, problem.weights().places()}};
  out.put(auxiliaries.size());
  for (Variable position = 0; position < auxiliaries.size(); ++position) {
    out.put(auxiliaries.variable(position));
    out.put_row(auxiliaries.definition(position));
  }
  out.put(std::ssize(problem.hard()));
  for (const ClauseView clause : problem.hard()) out.put_clause(clause);
  out.put(std::ssize(problem.constraints()));
  for (const Inequality& row : problem.constraints()) out.put_row(row);
  out.put(std::ssize(problem.soft()));
  for (std::size_t soft = 0; soft < problem.soft().size(); ++soft) {
    out.put_clause(problem.soft()[soft]);
    out.put_decimal(problem.weights().as_decimal(soft));
  }
  out.put(std::ssize(problem.names()));
  for (const std::string& name : problem.names()) out.put_text(name);
  out.put_bound(problem.top());
  out.put_text(problem.source());
  put_integers(out, problem.integers());
  return std::move(out.numbers);
}

Problem restore_snapshot(std::span<const std::int64_t> numbers) {
  SnapshotReader in(numbers);
  Problem problem;
  const std::int64_t layout = in.take(1, kSnapshotLayout);
  const auto variables = static_cast<Variable>(in.take(0, kMaxVariables));
  problem.set_maximizes(in.take(0, 1) == 1);
  problem.set_places(static_cast<int>(in.take(0, Decimal::kMostDigits)));
  for (std::size_t count = in.take_count(); count > 0; --count) {
    problem.declare_variables(in.take(problem.variable_count(), std::int64_t{variables} - 1));
    problem.add_auxiliary(in.take_row(problem.variable_count()));
  }
  problem.declare_variables(variables);
  for (std::size_t count = in.take_count(); count > 0; --count) problem.add_hard(in.take_clause(variables));
  for (std::size_t count = in.take_count(); count > 0; --count) {
    const Inequality row = in.take_row(variables);
    problem.add_constraint(row.terms, Relation::kAtLeast, row.at_least);
  }
  for (std::size_t count = in.take_count(); count > 0; --count) {
    const Clause clause = in.take_clause(variables);
    problem.add_soft(clause, in.take_decimal(layout));
  }
  std::vector<std::string> names(in.take_count());
  for (std::string& name : names) name = in.take_text();
  problem.set_names(std::move(names));
  if (layout > 1) {
    problem.set_top(in.take_bound());
    problem.set_source(in.take_text());
    take_integers(in, problem);
  }
  SnapshotReader::require(in.at_end());
  return problem;
}

}  // namespace clausecut
