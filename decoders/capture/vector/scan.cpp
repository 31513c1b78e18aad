// Highway compiles this file once for each instruction set, by including it again. That is why it
// has a folder, and so a unit of a unity build, to itself.
#include "lcdcheck/decoders/capture/vector/scan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

// The wider vectors of AVX-512 gain little until they can be compressed, which AVX3_DL adds.
#define HWY_WANT_AVX3_DL
#define HWY_DISABLED_TARGETS (HWY_AVX3 | HWY_SSE4)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lcdcheck/decoders/capture/vector/scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lcdcheck::capture::HWY_NAMESPACE {

namespace simd = hwy::HWY_NAMESPACE;

constexpr std::size_t kStride = 64;
using Bytes = simd::CappedTag<std::uint8_t, kStride>;

// Bit n says whether left[n] differs from right[n].
HWY_INLINE std::uint64_t differences(const std::uint8_t* left, const std::uint8_t* right) {
  const Bytes bytes;
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < kStride; at += simd::Lanes(bytes)) {
    const auto same = simd::Eq(simd::LoadU(bytes, left + at), simd::LoadU(bytes, right + at));
    std::uint64_t part = 0;
    simd::StoreMaskBits(bytes, same, reinterpret_cast<std::uint8_t*>(&part));
    bits |= part << at;
  }
  return ~bits;
}

// Appends `base` plus the place of each bit that is set.
HWY_INLINE std::uint16_t* list_bits(std::uint64_t bits, std::size_t base, std::uint16_t* out) {
#if HWY_TARGET == HWY_AVX3_DL
  // With no branch for each, as how many there are is unpredictable.
  const simd::ScalableTag<std::uint16_t> words;
  for (std::size_t half = 0; bits != 0 && half < kStride; half += kSpareOffsets) {
    const auto some = static_cast<std::uint32_t>(bits >> half);
    const auto places = simd::Add(simd::Iota(words, static_cast<std::uint16_t>(half)),
                                  simd::Set(words, static_cast<std::uint16_t>(base)));
    simd::StoreU(simd::CompressBits(places, reinterpret_cast<const std::uint8_t*>(&some)), words,
                 out);
    out += std::popcount(some);
  }
#else
  for (; bits != 0; bits &= bits - 1) {
    *out++ = static_cast<std::uint16_t>(base + static_cast<unsigned>(std::countr_zero(bits)));
  }
#endif
  return out;
}

template <std::size_t kUnit>
std::size_t find_with_unit(std::span<const std::uint8_t> run, std::uint16_t* offsets) {
  constexpr std::size_t kStep = kStride / kUnit * kUnit;
  constexpr std::uint64_t kFirstBytes = [] {
    std::uint64_t bits = 0;
    for (std::size_t at = 0; at < kStep; at += kUnit) {
      bits |= std::uint64_t{1} << at;
    }
    return bits;
  }();
  const std::uint8_t* const data = run.data();
  const std::size_t size = run.size() - kUnit;
  if (std::memcmp(data, data + kUnit, size) == 0) {
    return 0;
  }
  const auto new_samples_at = [&](std::size_t at) {
    const std::uint64_t bytes = differences(data + at, data + at + kUnit);
    std::uint64_t samples = bytes;
    for (std::size_t byte = 1; byte < kUnit; ++byte) {
      samples |= bytes >> byte;
    }
    return samples;
  };
  std::uint16_t* out = offsets;
  std::size_t at = 0;
  for (; at + kStride <= size; at += kStep) {
    out = list_bits(new_samples_at(at) & kFirstBytes, at, out);
  }
  if (at != 0 && at != size) {
    // The last stride overlaps the one before.
    out =
        list_bits(new_samples_at(size - kStride) >> (kStride - (size - at)) & kFirstBytes, at, out);
    at = size;
  }
  for (; at < size; at += kUnit) {
    *out = static_cast<std::uint16_t>(at);
    out += std::memcmp(data + at, data + at + kUnit, kUnit) != 0 ? 1 : 0;
  }
  return static_cast<std::size_t>(out - offsets);
}

std::size_t find_new_samples(std::span<const std::uint8_t> run, std::size_t unit_size,
                             std::uint16_t* offsets) {
  static constexpr std::array kFinders{find_with_unit<1>, find_with_unit<2>, find_with_unit<3>,
                                       find_with_unit<4>, find_with_unit<5>, find_with_unit<6>,
                                       find_with_unit<7>, find_with_unit<8>};
  return kFinders[unit_size - 1](run, offsets);
}

std::size_t count_line_ends(std::string_view text) {
  const Bytes bytes;
  const auto* const data = reinterpret_cast<const std::uint8_t*>(text.data());
  const auto line_end = simd::Set(bytes, '\n');
  std::size_t count = 0;
  std::size_t at = 0;
  for (; at + simd::Lanes(bytes) <= text.size(); at += simd::Lanes(bytes)) {
    count += simd::CountTrue(bytes, simd::Eq(simd::LoadU(bytes, data + at), line_end));
  }
  return count + static_cast<std::size_t>(std::count(data + at, data + text.size(), '\n'));
}

// An edge is two words, its time and its levels. Both get both sums, and each keeps the one that
// means something.
EdgeSurvey survey_edges(std::span<const Edge> edges, Duration close) {
  static_assert(sizeof(Edge) == 16 && offsetof(Edge, time) == 0 && offsetof(Edge, high) == 8);
  EdgeSurvey survey;
  std::size_t at = 1;
#if HWY_TARGET != HWY_SCALAR
  const simd::CappedTag<std::int64_t, 4> words;
  const simd::Repartition<std::uint8_t, decltype(words)> bytes;
  const std::size_t step = simd::Lanes(words) / 2;
  const auto load = [&](const Edge* edge) HWY_ATTR {
    return simd::BitCast(words, simd::LoadU(bytes, reinterpret_cast<const std::uint8_t*>(edge)));
  };
  const auto far = simd::Set(words, close.count() + 1);
  auto spare_time = simd::Zero(words);
  auto moved = simd::Zero(words);
#pragma GCC unroll 4
  for (; at + step <= edges.size(); at += step) {
    const auto before = load(&edges[at - 1]);
    const auto after = load(&edges[at]);
    spare_time = simd::Or(spare_time, simd::Sub(simd::Sub(after, before), far));
    moved = simd::Or(moved, simd::Xor(after, before));
  }
  std::array<std::int64_t, 4> lanes{};
  simd::StoreU(simd::OddEven(moved, spare_time), words, lanes.data());
  survey = {SignalSet::from_bits(static_cast<std::uint32_t>(lanes[1] | lanes[3])),
            (lanes[0] | lanes[2]) < 0};
#endif
  for (; at < edges.size(); ++at) {
    survey.moved = survey.moved | (edges[at].high ^ edges[at - 1].high);
    survey.has_close_edges |= edges[at].time - edges[at - 1].time <= close;
  }
  return survey;
}

VectorLoops loops() { return {find_new_samples, count_line_ends, survey_edges}; }

}  // namespace lcdcheck::capture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lcdcheck::capture {

#if HWY_ARCH_X86 && (HWY_TARGETS & HWY_AVX2) && (HWY_TARGETS & HWY_SSSE3)
// Highway's own dispatch would load libhwy, which spends milliseconds timing the clock as it
// starts.
std::vector<VectorLoops> usable_vector_loops() {
  std::vector<VectorLoops> usable;
#if HWY_TARGETS & HWY_AVX3_DL
  if (__builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512bitalg") &&
      __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("avx512vnni")) {
    usable.push_back(N_AVX3_DL::loops());
  }
#endif
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    usable.push_back(N_AVX2::loops());
  }
  if (__builtin_cpu_supports("ssse3")) {
    usable.push_back(N_SSSE3::loops());
  }
  usable.push_back(HWY_STATIC_DISPATCH(loops)());
  return usable;
}
#else
HWY_EXPORT(loops);
std::vector<VectorLoops> usable_vector_loops() { return {HWY_DYNAMIC_DISPATCH(loops)()}; }
#endif

const VectorLoops& vector_loops() {
  static const VectorLoops kQuickest = usable_vector_loops().front();
  return kQuickest;
}

}  // namespace lcdcheck::capture
#endif
