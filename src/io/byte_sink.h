#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace clausecut::io {

/// Takes the next bytes of a file, and closes it after the `last`. Throws std::system_error with the path.
using ByteSink = std::function<void(std::string_view bytes, bool last)>;

/// A name that ends in .gz or .xz is compressed, for speed more than for size. Throws as the sink does.
ByteSink create_file(const std::string& path);

}  // namespace clausecut::io
