#include "presolve/residues.h"

#include <boost/dynamic_bitset.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

#include "model/equations.h"
#include "model/row_sum.h"
#include "proof/rows.h"

namespace clausecut {
namespace {

/// Operations on 64 bits at a time, for the sums of subsets and again for the sums of equations.
constexpr Work kMostBitWork = 20'000'000;

using BitSet = boost::dynamic_bitset<std::uint64_t>;

class Residues {
 public:
  Residues(CnfOpt& problem, proof::Log* proof)
      : problem_(problem), proof_(proof), equations_(find_equations(problem)) {}

  Work run() {
    for (const Equation& equation : equations_) {
      const Inequality row = problem_.constraint(equation.first);
      std::int64_t divisor = 0;
      for (const Term& term : row.terms) divisor = is_free(term) ? std::gcd(divisor, term.coefficient) : divisor;
      if (divisor > 1) derive({&equation, 1}, divisor);
      if (divisor > 2) derive(std::array{Equation{equation.second, equation.first}}, divisor);
      // A proof cannot follow the table of sums.
      if (proof_ == nullptr && misses_its_sum(row)) found_.push_back({{}, 1});
    }
    eliminate_modulo_two();
    for (Inequality& row : found_) problem_.add_constraint(std::move(row));
    return work_;
  }

 private:
  Literal costly(Variable variable) const { return {variable, problem_.weight({variable, false}) == 0}; }
  bool is_free(const Term& term) const { return problem_.weight(costly(term.literal.variable())) == 0; }

  bool misses_its_sum(const Inequality& row) {
    const std::int64_t sum = std::min(row.at_least, room_of(row));
    if (sum <= 1 || sum / 32 > (kMostBitWork - work_) / std::ssize(row.terms)) return false;
    work_ += (sum / 32 + 1) * std::ssize(row.terms);
    BitSet reached(static_cast<std::size_t>(sum) + 1, 1);
    for (const Term& term : row.terms) reached |= reached << static_cast<std::size_t>(term.coefficient);
    return !reached[static_cast<std::size_t>(sum)];
  }

  // A row has a bit for each free variable with an odd coefficient, and then one for each equation that it sums.
  void eliminate_modulo_two() {
    const std::size_t variables = problem_.variable_count();
    const auto words = static_cast<Work>((variables + equations_.size()) / 64 + 1);
    if (8 * words * std::ssize(equations_) > kMostBitWork) return;
    std::vector<BitSet> pivots(variables);
    const Work end = work_ + kMostBitWork;
    for (std::size_t number = 0; number < equations_.size() && work_ < end; ++number) {
      BitSet sum(variables + equations_.size());
      sum.set(variables + number);
      for (const Term& term : problem_.constraint(equations_[number].first).terms) {
        sum[term.literal.variable()] = is_free(term) && term.coefficient % 2 != 0;
      }
      std::size_t first = sum.find_first();
      for (work_ += words; first < variables && !pivots[first].empty(); first = sum.find_next(first), work_ += words) {
        sum ^= pivots[first];
      }
      if (first < variables) {
        pivots[first] = std::move(sum);
      } else if (first < variables + number) {
        std::vector<Equation> members;
        for (; first != BitSet::npos; first = sum.find_next(first)) members.push_back(equations_[first - variables]);
        derive(members, 2);
      }
    }
  }

  // The sum less its remainders is a multiple of the divisor, and so is at most the multiple below the right-hand side.
  void derive(std::span<const Equation> members, std::int64_t divisor) {
    sum_.reset(problem_.variable_count());
    for (const Equation& equation : members) {
      const Inequality row = problem_.constraint(equation.first);
      sum_.add(row.terms, row.at_least);
      work_ += 30 * std::ssize(row.terms);
    }
    const auto remainder = [&](Cost number) {
      return static_cast<std::int64_t>((number % divisor + divisor) % divisor);
    };
    Inequality residue;
    Cost bound = sum_.at_least();
    Cost total = 0;
    for (const auto& [coefficient, literal] : sum_.entries()) {
      const Literal paid = costly(literal.variable());
      const std::int64_t rest = remainder(literal == paid ? coefficient : -coefficient);
      bound -= literal == paid ? 0 : coefficient;
      total += rest;
      if (rest != 0) residue.terms.push_back({rest, paid});
    }
    residue.at_least = remainder(bound);
    if (residue.at_least == 0 || total > RowSum::kLargestTotal) return;
    if (proof_ != nullptr) prove(members, divisor, residue);
    found_.push_back(std::move(residue));
  }

  void prove(std::span<const Equation> members, std::int64_t divisor, const Inequality& residue) {
    const auto id_of = [&](std::size_t number) {
      return number < problem_.clauses.size() ? proof_->id_of(problem_.clauses[number])
                                              : proof_->id_of_row(problem_.constraint(number));
    };
    Derivation steps;
    for (const Equation& equation : members) steps.add(id_of(equation.second));
    for (const Term& term : residue.terms) steps.add_literal(term.literal, term.coefficient);
    steps.divide(divisor);
    steps.multiply(divisor);
    for (const Equation& equation : members) steps.add(id_of(equation.first));
    proof::add_split_row(*proof_, residue, std::move(steps));
  }

  CnfOpt& problem_;
  proof::Log* proof_;
  std::vector<Equation> equations_;
  RowSum sum_;
  std::vector<Inequality> found_;
  Work work_ = 0;
};

}  // namespace

Work add_residue_rows(CnfOpt& problem, proof::Log* proof) { return Residues(problem, proof).run(); }

}  // namespace clausecut
