#pragma once

#include "io/byte_source.h"

namespace clausecut::io {

/// The contents of `source` if its first bytes say that it is gzip, xz, lzma, bzip2 or zstd, and `source` itself
/// otherwise. Archives may be concatenated, even of different kinds.
ByteSource decompressed(ByteSource source);

}  // namespace clausecut::io
