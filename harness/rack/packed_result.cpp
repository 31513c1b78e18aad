#include "lcdcheck/harness/rack/packed_result.hpp"

#include <cstring>

#include "lcdcheck/spec/support/error.hpp"

// GCC remarks on each choice that it makes between AnyMember's conversion and std::optional's.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"
#include "lcdcheck/harness/rack/members.hpp"
#pragma GCC diagnostic pop

namespace lcdcheck::rack {
namespace {

template <class Type>
concept Sequence = requires(Type value) {
  value.resize(0);
};
template <class Type>
concept Optional = requires(Type value) {
  value.has_value();
};

template <class Type>
void pack_value(const Type& value, std::string& bytes) {
  if constexpr (std::is_trivially_copyable_v<Type>) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  } else if constexpr (Sequence<Type>) {
    pack_value(value.size(), bytes);
    for (const auto& item : value) {
      pack_value(item, bytes);
    }
  } else if constexpr (Optional<Type>) {
    pack_value(value.has_value(), bytes);
    if (value) {
      pack_value(*value, bytes);
    }
  } else {
    visit_members(value, [&](const auto&... members) { (pack_value(members, bytes), ...); });
  }
}

void require_bytes(std::string_view bytes, std::size_t size) {
  if (bytes.size() < size) {
    throw Error("its result was cut short");
  }
}

template <class Type>
void unpack_value(Type& value, std::string_view& bytes) {
  if constexpr (std::is_trivially_copyable_v<Type>) {
    require_bytes(bytes, sizeof value);
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  } else if constexpr (Sequence<Type>) {
    std::size_t size = 0;
    unpack_value(size, bytes);
    require_bytes(bytes, size);
    value.resize(size);
    for (auto& item : value) {
      unpack_value(item, bytes);
    }
  } else if constexpr (Optional<Type>) {
    bool present = false;
    unpack_value(present, bytes);
    if (present) {
      unpack_value(value.emplace(), bytes);
    }
  } else {
    visit_members(value, [&](auto&... members) { (unpack_value(members, bytes), ...); });
  }
}

}  // namespace

std::string pack(const reports::Result& result) {
  std::string bytes;
  pack_value(result, bytes);
  return bytes;
}

reports::Result unpack(std::string_view bytes) {
  reports::Result result;
  unpack_value(result, bytes);
  return result;
}

}  // namespace lcdcheck::rack
