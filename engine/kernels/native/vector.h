// Compiler vector extensions at the width of the instruction set being compiled. Everything has internal
// linkage, so the linker cannot hand one instruction set's code to another.
#pragma once

#include "layout.h"

namespace tautline {
namespace {

#if defined(__AVX512F__)
constexpr int kLanes = 16;
#elif defined(__AVX2__)
constexpr int kLanes = 8;
#else
constexpr int kLanes = 4;
#endif

typedef float Vector __attribute__((vector_size(4 * kLanes), may_alias));
typedef float Four __attribute__((vector_size(16)));
typedef float Eight __attribute__((vector_size(32)));

#define TAUTLINE_INLINE inline __attribute__((always_inline))

TAUTLINE_INLINE Vector Splat(float value) { return value - Vector{}; }
TAUTLINE_INLINE Vector Min(Vector a, float b) { return a < b ? a : Splat(b); }
TAUTLINE_INLINE Vector Max(Vector a, float b) { return a > b ? a : Splat(b); }

TAUTLINE_INLINE float Sum(Vector v) {
#if defined(__AVX512F__)
  const Eight eight = Eight{v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]} +
                      Eight{v[8], v[9], v[10], v[11], v[12], v[13], v[14], v[15]};
#elif defined(__AVX2__)
  const Eight eight = v;
#endif
#if defined(__AVX2__)
  Four four = Four{eight[0], eight[1], eight[2], eight[3]} + Four{eight[4], eight[5], eight[6], eight[7]};
#else
  Four four = v;
#endif
  four += Four{four[2], four[3], four[0], four[1]};
  return four[0] + four[1];
}

TAUTLINE_INLINE Vector* RowOf(const Bank& bank, int row) {
  return reinterpret_cast<Vector*>(bank.rows + row * bank.capacity);
}

TAUTLINE_INLINE int VectorCount(const Bank& bank) { return (bank.mode_count + kLanes - 1) / kLanes; }

}  // namespace
}  // namespace tautline
