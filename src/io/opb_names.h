#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace clausecut::io {

/// So long may a name be, in bytes. With its sign it is still one word of a solution.
inline constexpr std::size_t kLongestName = 1000;

/// Whether `text` starts with what can only be meant as a name: a letter, an underscore, a character beyond ASCII, or a
/// double quote.
bool opens_name(std::string_view text);
/// The n of a name such as xn, Xn or x0n.
std::optional<std::uint64_t> number_in_name(std::string_view name);

/// The first character that keeps `name` from being an unquoted name, or nothing. Such a name has letters of any
/// script, digits and underscores. One of `.#$@^` may join two of those, except after a name such as x1. Between
/// matching brackets, any printable ASCII may stand too.
std::string_view stray_character(std::string_view name);

}  // namespace clausecut::io
