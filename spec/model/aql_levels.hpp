#pragma once

#include <array>

#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck {

// Neighbouring columns of MIL-STD-105E's tables: the levels that a defect class may have.
inline constexpr std::array<Aql, 10> kAqlLevels{
    {{10}, {15}, {25}, {40}, {65}, {100}, {150}, {250}, {400}, {650}}};

}  // namespace lcdcheck
