#pragma once

#include "io/byte_source.h"

namespace clausecut::io {

/// The contents of `source` if it is gzip, xz, lzma, bzip2 or zstd, also one within another, and else `source` itself.
ByteSource decompressed(ByteSource source);

}  // namespace clausecut::io
