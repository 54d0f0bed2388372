#pragma once

#include <optional>
#include <string_view>

#include "io/byte_source.h"

namespace clausecut::io {

/// `source` as text in which ASCII means ASCII: UTF-16 and UTF-32 become UTF-8, and 8-bit text passes unchanged.
/// Buffers given to the result must hold at least 4 bytes.
ByteSource decoded(ByteSource source);

/// Takes one character of UTF-8 off the front of `text`. If there is none, it takes nothing.
std::optional<unsigned> take_utf8(std::string_view& text);

}  // namespace clausecut::io
