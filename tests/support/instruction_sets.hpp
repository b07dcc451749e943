#pragma once

#include <vector>

#include <llec/core/simd/targets.hpp>

/// Every instruction set that this machine runs, the scalar one first.
inline std::vector<llec::detail::InstructionSet> instruction_sets() {
  std::vector<llec::detail::InstructionSet> sets;
  for (int set = 0; set <= static_cast<int>(llec::detail::best_instruction_set()); ++set) {
    sets.push_back(static_cast<llec::detail::InstructionSet>(set));
  }
  return sets;
}
