# Writes OUTPUT, a source file whose function ACCESSOR returns FILES with their contents.

set(entries "")
foreach(name IN LISTS FILES)
  file(READ ${name} hex HEX)
  file(SIZE ${name} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND entries "      {\"${name}\", {\"${escaped}\", ${size}}},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"lcdcheck/spec/support/embedded_file.hpp\"

namespace lcdcheck {
std::span<const EmbeddedFile> ${ACCESSOR}() {
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}
}  // namespace lcdcheck
")
