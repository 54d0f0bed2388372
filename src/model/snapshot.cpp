#include "model/snapshot.h"

#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

namespace clausecut {
namespace {

/// Changes with the layout, so that an older release refuses what it would misread.
constexpr std::int64_t kSnapshotLayout = 1;
/// The digits of a Decimal are stored as two numbers of this base.
constexpr std::int64_t kHalfOfDigits = 1'000'000'000'000'000'000;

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
  Decimal take_decimal() {
    constexpr int kMostExponent = std::numeric_limits<int>::max() / 2;
    const Cost high = take(1 - kHalfOfDigits, kHalfOfDigits - 1);
    return {high * kHalfOfDigits + take(1 - kHalfOfDigits, kHalfOfDigits - 1),
            static_cast<int>(take(-kMostExponent, kMostExponent))};
  }

 private:
  std::span<const std::int64_t> rest_;
};

}  // namespace

std::vector<std::int64_t> take_snapshot(const Problem& problem) {
  const Auxiliaries& auxiliaries = problem.auxiliaries();
  SnapshotWriter out{{kSnapshotLayout, problem.variable_count(), problem.maximizes() ? 1 : 0, problem.decimals()}};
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
    const Decimal weight = problem.scaling().exact(soft);
    out.put(static_cast<std::int64_t>(weight.digits / kHalfOfDigits));
    out.put(static_cast<std::int64_t>(weight.digits % kHalfOfDigits));
    out.put(weight.exponent);
  }
  out.put(std::ssize(problem.names()));
  for (const std::string& name : problem.names()) {
    out.put(std::ssize(name));
    for (const char letter : name) out.put(static_cast<unsigned char>(letter));
  }
  return std::move(out.numbers);
}

Problem restore_snapshot(std::span<const std::int64_t> numbers) {
  SnapshotReader in(numbers);
  Problem problem;
  in.take(kSnapshotLayout, kSnapshotLayout);
  const auto variables = static_cast<Variable>(in.take(0, kMaxVariables));
  if (in.take(0, 1) == 1) problem.set_maximizes();
  Weights weights;
  weights.set_decimals(static_cast<int>(in.take(0, Weights::kMaxDecimals)));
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
    const std::size_t soft = problem.add_soft(in.take_clause(variables), 0);
    weights.grow();
    SnapshotReader::require(weights.try_set(soft, in.take_decimal()));
  }
  problem.set_weights(std::move(weights));
  std::vector<std::string> names(in.take_count());
  for (std::string& name : names) {
    name.resize(in.take_count());
    for (char& letter : name) letter = static_cast<char>(in.take(0, std::numeric_limits<unsigned char>::max()));
  }
  problem.set_names(std::move(names));
  SnapshotReader::require(in.at_end());
  return problem;
}

}  // namespace clausecut
