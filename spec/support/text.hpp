#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lcdcheck {

std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);
std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

// "1 strobe", "2 strobes".
std::string counted(std::uint64_t count, std::string_view noun);

// Valid UTF-8 with control characters and broken bytes spelled as \xNN: safe for any terminal.
std::string printable(std::string_view text);

// "did you mean 'x'?" when a choice is close to `given`, else "choose from a, b, c".
std::string suggest(std::string_view given, const std::vector<std::string>& choices);

// The index of `given` among `choices`, in any letter case. Throws an Error that calls it an
// unknown `kind` and suggests a choice.
std::size_t choose(std::string_view kind, std::string_view given,
                   const std::vector<std::string>& choices);

}  // namespace lcdcheck
