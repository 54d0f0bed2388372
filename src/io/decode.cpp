#include "io/decode.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

namespace clausecut::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLongestCharacter = 4;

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
});

struct Encoding {
  std::size_t unit = 1;
  bool big_endian = false;
};

/// Every format starts with an ASCII character, so the zero bytes give away a wide encoding that has no mark.
Encoding encoding_of(std::string_view head) {
  const auto zero = [&](std::size_t at) { return at < head.size() && head[at] == '\0'; };
  if (head.starts_with("\xff\xfe\0\0"sv) || (!zero(0) && zero(1) && zero(2) && zero(3))) return {4, false};
  if (head.starts_with("\0\0\xfe\xff"sv) || (zero(0) && zero(1) && zero(2) && !zero(3))) return {4, true};
  if (head.starts_with("\xff\xfe") || (!zero(0) && zero(1))) return {2, false};
  if (head.starts_with("\xfe\xff") || (zero(0) && !zero(1))) return {2, true};
  return {};
}

/// Characters beyond 16 bits mean nothing in any format, and become question marks.
char* put_utf8(std::uint32_t code, char* out) {
  if (code >= 0x10000 || (code >= 0xd800 && code < 0xe000)) code = '?';
  if (code < 0x80) {
    *out++ = static_cast<char>(code);
    return out;
  }
  if (code < 0x800) {
    *out++ = static_cast<char>(0xc0 | (code >> 6));
  } else {
    *out++ = static_cast<char>(0xe0 | (code >> 12));
    *out++ = static_cast<char>(0x80 | ((code >> 6) & 0x3f));
  }
  *out++ = static_cast<char>(0x80 | (code & 0x3f));
  return out;
}

/// Turns UTF-16 and UTF-32 into UTF-8.
class Narrower {
 public:
  explicit Narrower(ByteSource source) : window_(std::move(source)) {}

  std::size_t read(std::span<char> buffer) {
    if (encoding_.unit == 0) encoding_ = encoding_of(window_.peek(kLongestCharacter));
    const std::size_t unit = encoding_.unit;
    if (unit == 1) return window_.read(buffer);
    const std::string_view input = window_.peek(unit);
    if (!input.empty() && input.size() < unit) {
      throw SourceError("the file ends within a UTF-16 or UTF-32 character: it is cut off or mixes encodings");
    }
    const std::size_t count = std::min(input.size() / unit, buffer.size() / kLongestCharacter);
    char* out = buffer.data();
    for (std::size_t at = 0; at < count * unit; at += unit) {
      std::uint32_t code = 0;
      for (std::size_t i = 0; i < unit; ++i) {
        code = (code << 8) | static_cast<unsigned char>(input[at + (encoding_.big_endian ? i : unit - 1 - i)]);
      }
      out = put_utf8(code, out);
    }
    window_.take(count * unit);
    return out - buffer.data();
  }

 private:
  ByteWindow window_;
  Encoding encoding_{0, false};
};

std::size_t ascii_prefix_length(std::string_view text) {
  std::size_t length = 0;
  for (std::uint64_t word = 0; length + sizeof word <= text.size(); length += sizeof word) {
    std::memcpy(&word, text.data() + length, sizeof word);
    if ((word & 0x8080808080808080) != 0) break;
  }
  while (length < text.size() && static_cast<unsigned char>(text[length]) < 0x80) ++length;
  return length;
}

std::size_t replace_lookalikes(ByteWindow& window, std::span<char> buffer) {
  std::size_t size = 0;
  while (size + kLongestCharacter <= buffer.size()) {
    std::string_view text = window.peek(size == 0 ? 1 : 0);
    if (text.empty()) break;
    std::size_t taken = ascii_prefix_length(text.substr(0, buffer.size() - size));
    if (taken > 0) {
      text = text.substr(0, taken);
    } else {
      text = window.peek(kLongestCharacter);
      const auto* found =
          std::ranges::find_if(kLookalikes, [&](const Lookalike& each) { return text.starts_with(each.utf8); });
      taken = found == kLookalikes.end() ? 1 : found->utf8.size();
      text = found == kLookalikes.end() ? text.substr(0, 1) : found->meaning;
    }
    size += text.copy(buffer.data() + size, text.size());
    window.take(taken);
  }
  return size;
}

}  // namespace

ByteSource decoded(ByteSource source) {
  const auto narrower = std::make_shared<Narrower>(std::move(source));
  const auto window = std::make_shared<ByteWindow>([narrower](std::span<char> bytes) { return narrower->read(bytes); });
  return [window](std::span<char> buffer) { return replace_lookalikes(*window, buffer); };
}

}  // namespace clausecut::io
