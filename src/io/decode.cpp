#include "io/decode.h"

#include <rapidjson/encodedstream.h>
#include <rapidjson/memorystream.h>
#include <algorithm>
#include <memory>
#include <utility>

namespace clausecut::io {
namespace {

constexpr std::size_t kLongestCharacter = 4;

/// A ByteWindow as an input stream of RapidJSON, whose names it must have.
// NOLINTBEGIN(readability-identifier-naming)
struct WindowStream {
  using Ch = char;

  const char* Peek4() {
    const std::string_view head = window.peek(4);
    return head.size() >= 4 ? head.data() : nullptr;
  }
  char Peek() { return window.peek(1).empty() ? '\0' : window.peek(1).front(); }
  char Take() {
    const std::string_view rest = window.peek(1);
    if (rest.empty()) return ++overrun, '\0';
    window.take(1);
    return rest.front();
  }

  ByteWindow window;
  /// How many bytes were asked for past the end.
  int overrun = 0;
};

struct BufferStream {
  using Ch = char;
  void Put(char letter) { *next++ = letter; }

  char* next;
};
// NOLINTEND(readability-identifier-naming)

class Decoder {
 public:
  explicit Decoder(ByteSource source) : bytes_{ByteWindow(std::move(source))} {}

  std::size_t read(std::span<char> buffer) {
    if (!std::exchange(started_, true)) start();
    if (!wide_) return bytes_.window.read(buffer);
    // The library reads one unit ahead, so at a clean end it has asked for just one more.
    const int unit = wide_->GetType() == rapidjson::kUTF16LE || wide_->GetType() == rapidjson::kUTF16BE ? 2 : 4;
    BufferStream out{buffer.data()};
    for (const char* last = buffer.data() + buffer.size() - kLongestCharacter;
         out.next <= last && bytes_.overrun == 0 && !broken_;) {
      broken_ = !rapidjson::Transcoder<rapidjson::AutoUTF<unsigned>, rapidjson::UTF8<>>::Transcode(*wide_, out);
    }
    if (out.next == buffer.data() && (broken_ || bytes_.overrun != unit)) {
      throw SourceError("this is no whole UTF-16 or UTF-32 character: the file is cut off or mixes encodings");
    }
    return out.next - buffer.data();
  }

 private:
  void start() {
    const std::string_view head = bytes_.window.peek(kLongestCharacter);
    rapidjson::MemoryStream sample(head.data(), head.size());
    const bool empty = head == "\xff\xfe" || head == "\xfe\xff";  // too short for the library to tell
    if (empty) bytes_.window.take(head.size());
    if (rapidjson::AutoUTFInputStream<unsigned, rapidjson::MemoryStream>(sample).GetType() != rapidjson::kUTF8) {
      wide_.emplace(bytes_);
    }
  }

  WindowStream bytes_;
  std::optional<rapidjson::AutoUTFInputStream<unsigned, WindowStream>> wide_;
  bool started_ = false;
  bool broken_ = false;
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
