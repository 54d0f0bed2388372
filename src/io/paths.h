#pragma once

#include <filesystem>
#include <initializer_list>
#include <string>

namespace clausecut::io {

/// Absolute, and with links followed, also to a file that does not exist yet.
std::filesystem::path resolved_path(const std::string& path);

/// Whether something is there that is no regular file: a pipe, a device or a folder.
bool is_special_file(const std::string& path);

/// Whether `path` is the regular file that the process has open as `descriptor`.
bool is_open_as(const std::string& path, int descriptor);

/// Whether writing to one path would destroy the other. Empty paths, "-" and devices never clash.
bool same_file(const std::string& first, const std::string& second);

/// Throws std::invalid_argument if one of `outputs` is the same file as `input` or as another of them.
void refuse_overwriting(const std::string& input, std::initializer_list<std::string> outputs);

}  // namespace clausecut::io
