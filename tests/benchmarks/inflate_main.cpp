// The yardstick: inflates every member of a .sr file on one thread, and does nothing else.
#include <libdeflate.h>
#include <zip.h>

#include <cstdio>
#include <memory>
#include <vector>

int main(int count, char** arguments) {
  const std::unique_ptr<zip_t, decltype(&zip_discard)> archive{
      count == 2 ? zip_open(arguments[1], ZIP_RDONLY, nullptr) : nullptr, zip_discard};
  if (!archive) {
    std::fputs("usage: benchmark_inflate FILE.sr\n", stderr);
    return 2;
  }
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater{
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor};
  std::vector<char> packed;
  std::vector<char> samples;
  unsigned long long total = 0;
  zip_stat_t member;
  for (zip_uint64_t index = 0; zip_stat_index(archive.get(), index, 0, &member) == 0; ++index) {
    if (member.comp_method != ZIP_CM_DEFLATE) {
      continue;
    }
    packed.resize(member.comp_size);
    samples.resize(member.size);
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file{
        zip_fopen_index(archive.get(), index, ZIP_FL_COMPRESSED), zip_fclose};
    if (!file || zip_fread(file.get(), packed.data(), packed.size()) < 0 ||
        libdeflate_deflate_decompress(inflater.get(), packed.data(), packed.size(), samples.data(),
                                      samples.size(), nullptr) != LIBDEFLATE_SUCCESS) {
      std::fprintf(stderr, "%s does not inflate\n", member.name);
      return 1;
    }
    total += member.size;
  }
  std::printf("%llu\n", total);
}
