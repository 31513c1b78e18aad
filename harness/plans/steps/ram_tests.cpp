#include <algorithm>
#include <bit>

#include "lcdcheck/harness/plans/steps/ram.hpp"
#include "lcdcheck/harness/plans/steps/steps.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::plans {
namespace {

constexpr unsigned kAddressBits = 16;

// Whether each of two addresses keeps its own byte. Most bits decide, so a stuck one does not.
bool are_separate(Session& session, const Ram& ram, unsigned one, unsigned other) {
  constexpr std::uint8_t kMine = 0x5A;
  constexpr std::uint8_t kTheirs = 0xA5;
  ram.fill({one, 1}, kMine);
  ram.fill({other, 1}, kTheirs);
  const std::size_t mine = ram.read({one, 1});
  const std::size_t theirs = ram.read({other, 1});
  const std::vector<std::uint8_t> bytes = session.flush().bytes;
  const auto resembles = [](unsigned seen, unsigned written) {
    return std::popcount(seen ^ written) < 4;
  };
  return resembles(bytes.at(mine), kMine) && resembles(bytes.at(theirs), kTheirs);
}

struct MarchElement {
  std::optional<std::uint8_t> read;
  std::optional<std::uint8_t> write;
  bool upwards = true;
};

// It finds every stuck, transition and address fault, and every unlinked coupling between bytes.
constexpr MarchElement kMarchCMinus[] = {
    {std::nullopt, 0x00}, {0x00, 0xFF},        {0xFF, 0x00},
    {0x00, 0xFF, false},  {0xFF, 0x00, false}, {0x00, std::nullopt},
};

class March {
 public:
  March(Session& session, const Ram& ram)
      : session_(session), ram_(ram), cells_(ram.spans().back().first + ram.spans().back().count) {}

  // Returns a sentence for each byte that read wrong.
  std::vector<std::string> run(double progress_from, double progress_to) {
    const std::vector<AddressSpan> pieces = in_pieces();
    const auto total = static_cast<double>(std::size(kMarchCMinus) * pieces.size());
    double done = 0;
    for (const MarchElement& element : kMarchCMinus) {
      for (std::size_t index = 0; index < pieces.size(); ++index) {
        apply(element, pieces[element.upwards ? index : pieces.size() - 1 - index]);
        session_.progress(progress_from + (progress_to - progress_from) * ++done / total);
      }
    }
    note_stuck_bits();
    return mismatches_;
  }

 private:
  struct Cell {
    unsigned ever_high = 0;
    unsigned ever_low = 0;
    bool wrong = false;
  };

  // Short enough that progress moves, and long enough that round trips do not count.
  std::vector<AddressSpan> in_pieces() const {
    constexpr unsigned kLongestPiece = 1024;
    std::vector<AddressSpan> pieces;
    for (const AddressSpan& span : ram_.spans()) {
      for (unsigned done = 0; done < span.count; done += kLongestPiece) {
        pieces.push_back({span.first + done, std::min(kLongestPiece, span.count - done)});
      }
    }
    return pieces;
  }

  void apply(const MarchElement& element, AddressSpan piece) {
    if (!element.read) {
      ram_.fill(piece, element.write.value_or(0));
      session_.flush();
      return;
    }
    const std::size_t first = element.write
                                  ? ram_.read_and_write(piece, element.upwards, *element.write)
                                  : ram_.read(piece);
    const unsigned expected = *element.read;
    const std::vector<std::uint8_t> bytes = session_.flush().bytes;
    for (unsigned index = 0; index < piece.count; ++index) {
      const unsigned address = piece.first + (element.upwards ? index : piece.count - 1 - index);
      const unsigned seen = bytes.at(first + index);
      Cell& cell = cells_[address];
      cell.ever_high |= seen;
      cell.ever_low |= ~seen;
      if (seen != expected && !std::exchange(cell.wrong, true)) {
        mismatches_.push_back(fmt::format("{} 0x{:02X} reads 0x{:02X}, not 0x{:02X}", ram_.name(),
                                          address, seen, expected));
      }
    }
  }

  // An aliased byte also reads wrong, but it takes both levels.
  void note_stuck_bits() {
    for (unsigned address = 0; address < cells_.size(); ++address) {
      const Cell& cell = cells_[address];
      for (unsigned bit = 0; cell.wrong && bit < 8; ++bit) {
        if ((cell.ever_high & cell.ever_low & (1U << bit)) == 0) {
          ram_.symptoms().stuck_bits.push_back({address, bit, (cell.ever_high & (1U << bit)) != 0});
        }
      }
    }
  }

  Session& session_;
  const Ram& ram_;
  std::vector<Cell> cells_;
  std::vector<std::string> mismatches_;
};

}  // namespace

reports::StepResult test_address_lines(Session& session) {
  std::vector<std::string> faults;
  unsigned tested = 0;
  for (const Ram& ram : Ram::all_of(session)) {
    const unsigned base = ram.spans().front().first;
    for (unsigned bit = 0; bit < kAddressBits; ++bit) {
      const unsigned other = base ^ (1U << bit);
      if (!ram.contains(other)) {
        continue;
      }
      ++tested;
      // A second pair tells a bad address line from one dead byte.
      const unsigned aside = bit == 0 ? 2 : 1;
      if (!are_separate(session, ram, base, other) &&
          !(ram.contains(other ^ aside) &&
            are_separate(session, ram, base ^ aside, other ^ aside))) {
        ram.symptoms().ignored_address_bits.push_back(bit);
        faults.push_back(fmt::format("{} 0x{:02X} and 0x{:02X} do not keep separate bytes",
                                     ram.name(), base, other));
      }
    }
  }
  return faults.empty()
             ? step_result(Verdict::kPass, fmt::format("{} address bits each select", tested))
             : step_result(Verdict::kFail, first_few(faults));
}

reports::StepResult test_march(Session& session) {
  const std::vector<Ram> rams = Ram::all_of(session);
  std::vector<std::string> mismatches;
  std::vector<std::string> sizes;
  for (const Ram& ram : rams) {
    const auto done = static_cast<double>(sizes.size());
    const auto count = static_cast<double>(rams.size());
    const std::vector<std::string> found =
        March(session, ram).run(done / count, (done + 1) / count);
    mismatches.insert(mismatches.end(), found.begin(), found.end());
    sizes.push_back(fmt::format("{} bytes of {}", ram.size(), ram.name()));
  }
  return mismatches.empty() ? step_result(Verdict::kPass, join(sizes, " and "))
                            : step_result(Verdict::kFail, first_few(mismatches));
}

reports::StepResult test_ram_size(Session& session) {
  const Figure<unsigned>& ordered = session.module.ram_size;
  const Ram everything = Ram::graphic(session, {0, 1U << kAddressBits});
  unsigned size = 1U << kAddressBits;
  // Past the end of the chip, addresses wrap round or reach nothing.
  while (size > 1 && !are_separate(session, everything, 0, size / 2)) {
    size /= 2;
  }
  reports::StepResult result = step_result(Verdict::kPass, fmt::format("{} bytes", size));
  if (size < ordered.value) {
    result = step_result(Verdict::kFail,
                         fmt::format("{} bytes, not {}; if that is the size that was ordered, give "
                                     "--ram-size {}",
                                     size, ordered.value, size));
  }
  result.measurements.push_back({"ram_size", static_cast<double>(size), "bytes", ordered.value,
                                 std::nullopt, result.verdict, ordered.source});
  if (size > ordered.value) {
    const Ram rest = Ram::graphic(session, {ordered.value, size - ordered.value});
    const std::vector<std::string> mismatches = March(session, rest).run(0, 1);
    result.verdict = mismatches.empty() ? Verdict::kPass : Verdict::kFail;
    result.message += mismatches.empty()
                          ? fmt::format("; those past the spec's {} pass March C-", ordered.value)
                          : "; " + first_few(mismatches);
  }
  return result;
}

}  // namespace lcdcheck::plans
