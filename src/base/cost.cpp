#include "clausecut/cost.h"

#include <fmt/format.h>

namespace clausecut {

std::string to_string(Cost cost, int decimals) {
  std::string text = fmt::format("{:0{}}", cost < 0 ? -cost : cost, decimals + 1);
  if (decimals > 0) {
    text.insert(text.size() - decimals, 1, '.');
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return cost < 0 ? "-" + text : text;
}

}  // namespace clausecut
