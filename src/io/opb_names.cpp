#include "io/opb_names.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "io/decode.h"
#include "io/number.h"

namespace clausecut::io {
namespace {

/// The blocks of Unicode that hold the letters of its scripts and their marks, without the spaces, dashes, commas,
/// invisible characters and symbols among them.
constexpr auto kLetterRanges = std::to_array<std::pair<unsigned, unsigned>>({
    {'A', 'Z'},       {'_', '_'},         {'a', 'z'},         {0xaa, 0xaa},     {0xb5, 0xb5},     {0xba, 0xba},
    {0xc0, 0xd6},     {0xd8, 0xf6},       {0xf8, 0x2c1},      {0x300, 0x34e},   {0x370, 0x37d},   {0x386, 0x386},
    {0x388, 0x556},   {0x560, 0x588},     {0x5b0, 0x5bd},     {0x5d0, 0x5f2},   {0x620, 0x669},   {0x66e, 0x6d3},
    {0x6d5, 0x963},   {0x966, 0x115e},    {0x1161, 0x135f},   {0x1380, 0x13ff}, {0x1780, 0x17b3}, {0x17b6, 0x17d3},
    {0x1c90, 0x1fbc}, {0x1fc2, 0x1ffc},   {0x2080, 0x2089},   {0x2090, 0x209c}, {0x3005, 0x3007}, {0x3041, 0x309f},
    {0x30a1, 0x30fa}, {0x30fc, 0x3163},   {0x3400, 0x4dbf},   {0x4e00, 0xa48c}, {0xac00, 0xd7a3}, {0xf900, 0xfb06},
    {0xff66, 0xff9f}, {0x1d400, 0x1d6c0}, {0x20000, 0x323af},
});

bool is_name_letter(unsigned code) {
  return (code >= '0' && code <= '9') || std::ranges::any_of(kLetterRanges, [&](const auto& range) {
           return code >= range.first && code <= range.second;
         });
}

/// A byte that is no UTF-8 is of an 8-bit code page, and those have their letters where Latin-1 has them.
unsigned take_character(std::string_view& text) {
  const auto byte = static_cast<unsigned char>(text.front());
  if (const std::optional<unsigned> code = byte < 0x80 ? std::nullopt : take_utf8(text)) return *code;
  text.remove_prefix(1);
  return byte;
}

}  // namespace

bool opens_name(std::string_view text) {
  if (text.empty()) return false;
  const auto first = static_cast<unsigned char>(text.front());
  return (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z') || first == '_' || first == '"' ||
         first >= 0x80;
}

std::optional<std::uint64_t> number_in_name(std::string_view name) {
  return name.starts_with('x') || name.starts_with('X') ? parse_count(name.substr(1)) : std::nullopt;
}

std::string_view stray_character(std::string_view name) {
  constexpr std::string_view kOpening = "([{";
  constexpr std::string_view kClosing = ")]}";
  std::string awaited;
  std::string_view unfinished;  // a joint that nothing has followed yet, or the first open bracket
  for (std::string_view rest = name; !rest.empty();) {
    const std::string_view before = name.substr(0, name.size() - rest.size());
    const unsigned code = take_character(rest);
    const std::string_view character = name.substr(before.size(), name.size() - rest.size() - before.size());
    const bool after_joint = awaited.empty() && !unfinished.empty();
    if (is_name_letter(code)) {
      if (after_joint) unfinished = {};
    } else if (code > '~' || after_joint) {
      return character;
    } else if (const std::size_t bracket = kOpening.find(character); bracket != std::string_view::npos) {
      if (awaited.empty()) unfinished = character;
      awaited += kClosing[bracket];
    } else if (kClosing.find(character) != std::string_view::npos) {
      if (!awaited.ends_with(character)) return character;
      awaited.pop_back();
      if (awaited.empty()) unfinished = {};
    } else if (awaited.empty()) {
      if (character.find_first_of(".#$@^") == std::string_view::npos || number_in_name(before)) return character;
      unfinished = character;
    }
  }
  return unfinished;
}

}  // namespace clausecut::io
