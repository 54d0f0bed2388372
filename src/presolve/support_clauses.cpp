#include "presolve/support_clauses.h"

#include <algorithm>
#include <map>

namespace clausecut {
namespace {

/// A table has at most this many domains, and lists at least this part of their combinations.
constexpr std::size_t kMaxTableArity = 8;
constexpr double kLeastTableDensity = 0.5;
constexpr std::size_t kTablePollClauses = 1 << 14;
/// Bounds the memory for clauses that only look like parts of tables.
constexpr std::size_t kMaxTableEntries = 1 << 20;
constexpr std::size_t kMaxTableScopes = 1 << 17;

class TableFinder {
 public:
  TableFinder(const CnfOpt& problem, const StopToken& stop, proof::Log* proof)
      : problem_(problem), stop_(stop), proof_(proof) {}

  ClauseList run() {
    find_domains();
    if (domains_.size() >= 2) find_tables();
    for (auto& [scope, entries] : tables_) {
      double combinations = 1;
      for (const int domain : scope) combinations *= static_cast<double>(domains_[domain].size());
      if (static_cast<double>(entries.size()) < kLeastTableDensity * combinations) continue;
      // The clique separator already does for the LP what the supports of a table without costs would.
      if (std::ranges::none_of(entries, [&](const Entry& entry) { return pays(entry); })) continue;
      if (stop_.requested()) break;
      add_supports(scope, entries);
    }
    return std::move(supports_);
  }

 private:
  using Scope = std::vector<int>;
  /// A clause of a table: it holds the negation of one value from each domain of the scope.
  struct Entry {
    Clause values;
    ClauseView clause;
  };

  bool interrupted() { return ++visited_ % kTablePollClauses == 0 && stop_.requested(); }

  // Values mostly occur negated. Domains share no variable.
  void find_domains() {
    std::vector<std::uint32_t> occurrences(problem_.weights.size());
    for (const Literal literal : problem_.clauses.literals()) ++occurrences[literal.index()];
    domain_of_.assign(problem_.weights.size(), -1);
    const auto unclaimed_value = [&](Literal literal) {
      return occurrences[(~literal).index()] > occurrences[literal.index()] && domain_of_[literal.index()] < 0;
    };
    for (const ClauseView clause : problem_.clauses) {
      if (interrupted()) return;
      if (clause.size() < 2 || !std::ranges::all_of(clause, unclaimed_value)) continue;
      for (const Literal value : clause) domain_of_[value.index()] = static_cast<int>(domains_.size());
      domains_.push_back(clause);
    }
  }

  void find_tables() {
    std::size_t entry_count = 0;
    Clause values;
    Scope scope;
    for (const ClauseView clause : problem_.clauses) {
      if (interrupted() || entry_count == kMaxTableEntries || tables_.size() == kMaxTableScopes) return;
      values.clear();
      for (const Literal literal : clause) {
        if (domain_of(~literal) >= 0) values.push_back(~literal);
      }
      if (values.size() < 2 || values.size() > kMaxTableArity) continue;
      std::ranges::sort(values, {}, [&](Literal value) { return domain_of(value); });
      scope.clear();
      for (const Literal value : values) scope.push_back(domain_of(value));
      if (std::ranges::adjacent_find(scope) != scope.end()) continue;
      tables_[scope].push_back({values, clause});
      ++entry_count;
    }
  }

  // Rotating the values brings each domain to the front in turn.
  void add_supports(const Scope& scope, std::vector<Entry>& entries) {
    for (std::size_t turn = 0; turn < scope.size() && !stop_.requested(); ++turn) {
      std::ranges::stable_sort(entries, {}, &Entry::values);
      for (const Literal value : domains_[scope[turn]]) {
        const std::span<const Entry> combinations = with_value(entries, 0, value);
        if (combinations.size() < 2) continue;
        Clause support{~value};
        resolve(combinations, 1, support);
        if (!normalize(support)) continue;
        supports_.add(support);
        if (proof_ == nullptr) continue;
        const std::vector<proof::Lemma> cases = prove_cases(combinations, 1, support);
        proof_->add(support);
      }
      for (Entry& entry : entries) {
        std::rotate(entry.values.begin(), entry.values.begin() + 1, entry.values.end());
      }
    }
  }

  /// `entries` agree in their first `level` values. Appends literals of which one holds if all those values do.
  void resolve(std::span<const Entry> entries, std::size_t level, Clause& support) const {
    if (level == entries.front().values.size()) {
      for (const Literal literal : entries.front().clause) {
        if (domain_of(~literal) < 0) support.push_back(literal);
      }
      return;
    }
    for (const Literal value : domains_[domain_of(entries.front().values[level])]) {
      const std::span<const Entry> rest = with_value(entries, level, value);
      if (rest.empty()) {
        support.push_back(value);
      } else {
        resolve(rest, level + 1, support);
      }
    }
  }

  /// States `clause` under each value of the domain at `level`. For the last domain, the entries do that.
  std::vector<proof::Lemma> prove_cases(std::span<const Entry> entries, std::size_t level, const Clause& clause) const {
    std::vector<proof::Lemma> cases;
    if (level + 1 == entries.front().values.size()) return cases;
    for (const Literal value : domains_[domain_of(entries.front().values[level])]) {
      const std::span<const Entry> rest = with_value(entries, level, value);
      Clause longer = clause;
      longer.push_back(~value);
      if (rest.empty() || !normalize(longer)) continue;
      const std::vector<proof::Lemma> below = prove_cases(rest, level + 1, longer);
      cases.push_back(proof_->state(longer));
    }
    return cases;
  }

  static std::span<const Entry> with_value(std::span<const Entry> entries, std::size_t level, Literal value) {
    const auto first =
        std::ranges::partition_point(entries, [&](const Entry& entry) { return entry.values[level] < value; });
    const auto last =
        std::ranges::partition_point(entries, [&](const Entry& entry) { return entry.values[level] <= value; });
    return {first, last};
  }

  bool pays(const Entry& entry) const {
    return std::ranges::any_of(
        entry.clause, [&](Literal literal) { return domain_of(~literal) < 0 && problem_.weight(literal) > 0; });
  }

  int domain_of(Literal value) const { return domain_of_[value.index()]; }

  const CnfOpt& problem_;
  const StopToken& stop_;
  proof::Log* proof_;
  std::vector<ClauseView> domains_;
  /// By Literal::index; -1 for a literal that is no value.
  std::vector<int> domain_of_;
  std::map<Scope, std::vector<Entry>> tables_;
  ClauseList supports_;
  std::size_t visited_ = 0;
};

}  // namespace

ClauseList support_clauses(const CnfOpt& problem, const StopToken& stop, proof::Log* proof) {
  return TableFinder(problem, stop, proof).run();
}

}  // namespace clausecut
