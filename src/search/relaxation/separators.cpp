#include "search/relaxation/separators.h"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "cuts/clause_separators.h"
#include "cuts/clique_separator.h"
#include "cuts/cover_separator.h"
#include "cuts/implied_clauses.h"
#include "cuts/parity/parity_separator.h"
#include "cuts/rounding_cuts.h"
#include "search/relaxation/zero_half_separator.h"

namespace clausecut {
namespace {

class BuiltIn final : public Separator {
 public:
  explicit BuiltIn(std::string_view name) : name_(name) {}

  std::string name() const override { return name_; }
  std::vector<Inequality> separate(const SeparationContext& /*context*/) override {
    throw std::logic_error("only a solver can call the built-in separator '" + name_ + "'");
  }

 private:
  std::string name_;
};

}  // namespace

std::shared_ptr<Separator> built_in_separator(std::string_view name) {
  if (std::ranges::find(kSeparatorNames, name) != kSeparatorNames.end()) return std::make_shared<BuiltIn>(name);
  std::string message = "there is no separator '" + std::string(name) + "'; there are:";
  for (const std::string_view known : kSeparatorNames) message.append(" ").append(known);
  throw std::invalid_argument(message);
}

bool is_built_in(const std::shared_ptr<Separator>& separator) {
  return dynamic_cast<const BuiltIn*>(separator.get()) != nullptr;
}

bool has_built_in(const Separators& separators, std::string_view name) {
  return std::ranges::any_of(separators, [&](const auto& one) { return is_built_in(one) && one->name() == name; });
}

bool has_plug_ins(const Extensions& extensions) { return !std::ranges::all_of(extensions.separators, is_built_in); }

std::shared_ptr<Separator> instantiate(const std::shared_ptr<Separator>& chosen, const Search& search,
                                       Relaxation& relaxation, SatOracle& oracle) {
  if (!is_built_in(chosen)) return chosen;
  const std::string name = chosen->name();
  if (name == "lcca") return std::make_shared<LearnedClauseSeparator>(oracle, search.extensions.select_clause);
  if (name == "icca") return std::make_shared<IntegralClauseSeparator>();
  if (name == "implied") return std::make_shared<ImpliedClauseSeparator>(oracle, search.problem.variable_count());
  if (name == "short-clauses") return make_short_clause_separator();
  if (name == "cliques") return std::make_shared<CliqueSeparator>(search.problem);
  if (name == "covers") return std::make_shared<CoverSeparator>(search.problem.rows);
  if (name == "mir") return std::make_shared<MirSeparator>(search.problem.rows);
  if (name == "parity") return std::make_shared<ParitySeparator>(search.problem, oracle);
  if (name == "zero-half") return std::make_shared<ZeroHalfSeparator>(relaxation);
  const auto row_proof = [&relaxation](int row) { return relaxation.prove_row(row); };
  return std::make_shared<GomorySeparator>(relaxation.simplex(), row_proof);
}

}  // namespace clausecut
