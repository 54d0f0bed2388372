#pragma once

#include <array>
#include <optional>

#include "base/random.h"
#include "engines/integers/integer_search.h"

namespace clausecut {

/// Large neighbourhood search over integers. A move keeps most values of the incumbent, and gives the rest to an
/// IntegerSearch for a while. Before the first solution it keeps what is whole at the root of the LP.
class IntegerNeighbourhoods final : public Engine {
 public:
  /// `guide` lends its root LP, and may be null.
  IntegerNeighbourhoods(const Search& search, const IntegerView& view, const IntegerSearch* guide, std::uint64_t seed);

  Work run(Work budget) override;

 private:
  /// As bits. The first frees what the LP disagrees on, in place of columns that share constraints. The second keeps
  /// only Booleans, since integers such as stocks and times tend to follow from those.
  enum Trait : std::uint8_t { kNearLp = 1, kOnlyBooleans = 2 };
  struct Kind {
    /// The part of the columns that it frees.
    double part = 0.2;
    double moves = 0;
    Share share = {};
  };

  bool begin();
  void finish();
  std::vector<Variable> by_disagreement(const Values& values, Point point);
  std::vector<Variable> by_connection();

  Search search_;
  Extensions no_extensions_;
  Statistics statistics_;
  const IntegerView& view_;
  const IntegerSearch* guide_;
  Random random_;
  /// The columns of each constraint, and the reverse.
  Index<Variable> members_;
  Index<std::uint32_t> constraints_;
  std::array<Kind, 4> kinds_;

  std::size_t kind_ = 0;
  IntegerForm rest_;
  std::optional<IntegerSearch> move_;
  bool improved_ = false;
  Work allowance_ = 0;
  Work spent_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
