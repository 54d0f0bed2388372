#include "io/decode.h"

#include <rapidjson/encodedstream.h>
#include <rapidjson/memorystream.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

namespace clausecut::io {
namespace {

constexpr std::size_t kLongestCharacter = 4;

// RapidJSON's streams, with its names, on bytes that are known to be there.
// NOLINTBEGIN(readability-identifier-naming)
struct ByteCursor {
  using Ch = char;
  char Take() { return *next++; }
  void Put(char letter) { *next++ = letter; }

  char* next;
};

template <typename Encoding>
struct UnitCursor {
  using Ch = typename Encoding::Ch;
  Ch Take() { return Encoding::Take(bytes); }

  ByteCursor bytes;
};
// NOLINTEND(readability-identifier-naming)

template <typename Encoding>
std::size_t read_wide(ByteWindow& window, std::span<char> buffer) {
  const std::string_view rest = window.peek(kLongestCharacter);
  // At the end, the library may look further than there are bytes.
  std::array<char, kLongestCharacter> padded{};
  rest.copy(padded.data(), padded.size());
  char* const first = rest.size() < padded.size() ? padded.data() : const_cast<char*>(rest.data());
  const char* const last = first + std::max(std::min(rest.size(), buffer.size() / 2), padded.size()) - padded.size();
  UnitCursor<Encoding> in{{first}};
  ByteCursor out{buffer.data()};
  bool whole = true;
  while (whole && !rest.empty() && in.bytes.next <= last) {
    whole = rapidjson::Transcoder<Encoding, rapidjson::UTF8<>>::Transcode(in, out);
  }
  if (!whole || in.bytes.next > first + rest.size()) {
    throw SourceError("this is no whole UTF-16 or UTF-32 character: the file is cut off or mixes encodings");
  }
  window.take(in.bytes.next - first);
  return out.next - buffer.data();
}

class Decoder {
 public:
  explicit Decoder(ByteSource source) : window_(std::move(source)) {}

  std::size_t read(std::span<char> buffer) {
    if (!type_) type_ = type_of(window_.peek(kLongestCharacter));
    switch (*type_) {
      case rapidjson::kUTF16LE:
        return read_wide<rapidjson::UTF16LE<unsigned>>(window_, buffer);
      case rapidjson::kUTF16BE:
        return read_wide<rapidjson::UTF16BE<unsigned>>(window_, buffer);
      case rapidjson::kUTF32LE:
        return read_wide<rapidjson::UTF32LE<unsigned>>(window_, buffer);
      case rapidjson::kUTF32BE:
        return read_wide<rapidjson::UTF32BE<unsigned>>(window_, buffer);
      case rapidjson::kUTF8:
        break;
    }
    return window_.read(buffer);
  }

 private:
  // The library wants four bytes, and an empty file may have a byte-order mark alone.
  static rapidjson::UTFType type_of(std::string_view head) {
    std::array<char, kLongestCharacter> padded{' ', ' ', ' ', ' '};
    head.copy(padded.data(), padded.size());
    rapidjson::MemoryStream sample(padded.data(), padded.size());
    return rapidjson::AutoUTFInputStream<unsigned, rapidjson::MemoryStream>(sample).GetType();
  }

  ByteWindow window_;
  std::optional<rapidjson::UTFType> type_;
};

}  // namespace

ByteSource decoded(ByteSource source) {
  return [stage = std::make_shared<Decoder>(std::move(source))](std::span<char> buffer) { return stage->read(buffer); };
}

std::optional<unsigned> take_utf8(std::string_view& text) {
  rapidjson::MemoryStream stream(text.data(), text.size());
  unsigned code = 0;
  if (text.empty() || !rapidjson::UTF8<>::Decode(stream, &code)) return std::nullopt;
  text.remove_prefix(stream.Tell());
  return code;
}

}  // namespace clausecut::io
