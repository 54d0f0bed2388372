#pragma once

#include <string_view>

#include "io/byte_source.h"

namespace clausecut::io {

/// What editors put in the place of a space, a minus sign or a relation is put back, and invisible marks are dropped.
/// Text between double quotes on one line is a user's name, and stays as it is.
/// Buffers given to the result must hold at least 4 bytes.
ByteSource with_plain_symbols(ByteSource text);
/// Whether that would change this text outside quotes.
bool has_lookalike(std::string_view text);

}  // namespace clausecut::io
