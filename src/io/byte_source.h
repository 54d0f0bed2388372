#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "clausecut/limits.h"

namespace clausecut::io {

/// Fills the front of a buffer and returns the number of bytes, which is 0 only at the end of the input.
using ByteSource = std::function<std::size_t(std::span<char>)>;

/// Large enough to hide the cost of a call, small enough to stay in the cache.
inline constexpr std::size_t kChunkSize = std::size_t{1} << 16;

/// Bytes that cannot be turned into text. The scanner adds the place.
struct SourceError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Unwinds a read that was told to stop.
struct ReadStopped {};

/// "-" is standard input. Watches `stop` also while it waits for a pipe. Standard input or a pipe that holds nothing at
/// all is a SourceError, as its writer has failed.
ByteSource open_file(const std::string& path, const StopToken* stop);
ByteSource open_stream(std::istream& stream);

/// A window on a source, for a stage that must look at bytes before it takes them.
class ByteWindow {
 public:
  explicit ByteWindow(ByteSource source) : source_(std::move(source)) {}

  /// The bytes not yet taken: at least `count` unless the input ends first. `count` must be below kChunkSize.
  std::string_view peek(std::size_t count) {
    while (end_ - begin_ < count && extend()) {
    }
    return {bytes_.get() + begin_, end_ - begin_};
  }
  void take(std::size_t count) { begin_ += count; }
  /// As a ByteSource.
  std::size_t read(std::span<char> buffer);

 private:
  bool extend();

  ByteSource source_;
  std::unique_ptr<char[]> bytes_{new char[kChunkSize]};
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
};

}  // namespace clausecut::io
