#include "io/typography.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <utility>

namespace clausecut::io {
namespace {

constexpr std::size_t kLongestLookalike = 3;

struct Lookalike {
  std::string_view utf8;
  std::string_view meaning;
};

constexpr auto kLookalikes = std::to_array<Lookalike>({
    {"\ufeff", ""},   // A byte-order mark, which concatenation also leaves in the middle of a file.
    {"\u200b", ""},   // A space of no width.
    {"\u00a0", " "},  // A no-break space.
    {"\u2212", "-"},  // A minus sign.
    {"\u2013", "-"},  // An en dash.
    {"\u2265", ">="},
    {"\u2264", "<="},
    {"\u2260", "!="},
});

std::size_t ascii_prefix_length(std::string_view text) {
  std::size_t length = 0;
  for (std::uint64_t word = 0; length + sizeof word <= text.size(); length += sizeof word) {
    std::memcpy(&word, text.data() + length, sizeof word);
    if ((word & 0x8080808080808080) != 0) break;
  }
  while (length < text.size() && static_cast<unsigned char>(text[length]) < 0x80) ++length;
  return length;
}

class SymbolRestorer {
 public:
  explicit SymbolRestorer(ByteSource text) : window_(std::move(text)) {}

  std::size_t read(std::span<char> buffer) {
    std::size_t size = 0;
    while (size + kLongestLookalike <= buffer.size()) {
      std::string_view text = window_.peek(size == 0 ? 1 : 0);
      if (text.empty()) break;
      std::size_t taken = ascii_prefix_length(text.substr(0, buffer.size() - size));
      if (taken > 0) {
        follow_quotes(text = text.substr(0, taken));
      } else {
        text = window_.peek(kLongestLookalike);
        const auto* found = std::ranges::find_if(
            kLookalikes, [&](const Lookalike& each) { return !quoted_ && text.starts_with(each.utf8); });
        taken = found == kLookalikes.end() ? 1 : found->utf8.size();
        text = found == kLookalikes.end() ? text.substr(0, 1) : found->meaning;
      }
      size += text.copy(buffer.data() + size, text.size());
      window_.take(taken);
    }
    return size;
  }

 private:
  void follow_quotes(std::string_view ascii) {
    if (!quoted_ && ascii.find('"') == std::string_view::npos) return;
    const std::size_t line_end = ascii.find_last_of("\r\n");
    if (line_end != std::string_view::npos) quoted_ = false;
    quoted_ = quoted_ != (std::ranges::count(ascii.substr(line_end + 1), '"') % 2 == 1);
  }

  ByteWindow window_;
  bool quoted_ = false;
};

}  // namespace

bool has_lookalike(std::string_view text) {
  return std::ranges::any_of(kLookalikes,
                             [&](const Lookalike& each) { return text.find(each.utf8) != std::string_view::npos; });
}

ByteSource with_plain_symbols(ByteSource text) {
  return [stage = std::make_shared<SymbolRestorer>(std::move(text))](std::span<char> buffer) {
    return stage->read(buffer);
  };
}

}  // namespace clausecut::io
