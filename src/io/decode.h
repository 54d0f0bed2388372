#pragma once

#include "io/byte_source.h"

namespace clausecut::io {

/// `source` as text in which ASCII means ASCII. UTF-16 and UTF-32 are told from the first bytes, with or without a
/// byte-order mark. What editors put in the place of a space or a minus sign is put back, and invisible marks are
/// dropped. Other characters can stand only in comments, so 8-bit code pages pass unchanged.
/// Buffers given to the result must hold at least 4 bytes.
ByteSource decoded(ByteSource source);

}  // namespace clausecut::io
