#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cuts/metered_separator.h"
#include "cuts/sat_oracle.h"
#include "sat/cdcl.h"
#include "search/cut_reporter.h"
#include "search/relaxation/relaxation.h"
#include "search/share.h"

namespace clausecut {

/// The separators of the learning search. Each that counts its effort gets a part of the LP's effort that grows with
/// its success.
class CutSource {
 public:
  CutSource(const Search& search, Relaxation& relaxation, sat::Cdcl& solver);
  /// With just these separators, of those that the options do not leave out, and for a relaxation with so many terms.
  CutSource(const Search& search, Relaxation& relaxation,
            const std::vector<std::shared_ptr<MeteredSeparator>>& separators, Work terms);

  /// After an optimal solve: adds the best violated cuts to the relaxation. False if there are none.
  bool add_cuts(bool at_root, std::size_t depth);
  /// For a later period at the root: each separator starts with a clean record, and rounds may be larger.
  void renew();
  /// Credits the separators of the last cuts if the LP's value has risen since.
  void note_result(double objective);
  Work work() const;

 private:
  /// What is known of a separator's cuts.
  enum class Kind { kInequality, kImprovingClause, kImplied };
  struct Source {
    std::string name;
    std::shared_ptr<Separator> separator;
    /// The same, or null. Any other is called in each round at the root, and all of its violated cuts are taken.
    MeteredSeparator* metered;
    Kind kind;
    /// Its part of the LP's effort in the tree, if every call is a success.
    double tree_share;
    Share share = {};
    /// Of its last call, until that is judged.
    std::optional<Work> spent = {};
    bool awaits_result = false;
    /// Until the round ends.
    std::optional<CutRound> call = {};
  };
  struct Candidate {
    Inequality cut;
    double efficacy;
    Source* source;
    /// Among the cuts of its separator.
    std::size_t index;
  };

  void add_source(const std::shared_ptr<Separator>& chosen, sat::Cdcl& solver);
  std::vector<Inequality> call(Source& source, bool at_root, std::size_t depth);
  std::vector<Candidate> select(std::vector<Candidate> candidates, std::size_t limit);
  bool admit(const Candidate& candidate);

  Search search_;
  Relaxation& relaxation_;
  SatOracle oracle_;
  CutReporter reporter_;
  bool among_rows_ = true;
  Work terms_;
  double room_factor_ = 1;
  std::vector<Source> sources_;
  /// Of the last call of add_cuts().
  double objective_before_ = 0;
  bool last_at_root_ = false;
  /// By Literal::index; all 0 between uses.
  std::vector<double> direction_;
  Work work_ = 0;
};

}  // namespace clausecut
