// Compiler vector extensions at the width of the instruction set being compiled. Everything has internal
// linkage, so the linker cannot hand one instruction set's code to another.
#pragma once

#include <utility>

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
typedef int32_t Whole __attribute__((vector_size(4 * kLanes)));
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

template <int... lanes>
TAUTLINE_INLINE Vector Fold(Vector a, Vector b, std::integer_sequence<int, lanes...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, 2 * lanes...) + __builtin_shufflevector(a, b, 2 * lanes + 1 ...);
#else
  return __builtin_shuffle(a, b, Whole{2 * lanes...}) + __builtin_shuffle(a, b, Whole{2 * lanes + 1 ...});
#endif
}

// The sums of neighbouring lanes: those of `a`, then those of `b`.
TAUTLINE_INLINE Vector Fold(Vector a, Vector b) {
  return Fold(a, b, std::make_integer_sequence<int, kLanes>());
}

// Folds `count` vectors into one, in which each has an equal run of lanes.
template <int count>
TAUTLINE_INLINE Vector FoldAll(const Vector* vectors) {
  if constexpr (count == 1) {
    return *vectors;
  } else {
    return Fold(FoldAll<count / 2>(vectors), FoldAll<count / 2>(vectors + count / 2));
  }
}

// The sums of four vectors, in the first four lanes.
TAUTLINE_INLINE Vector FourSums(const Vector* vectors) {
  Vector sums = FoldAll<4>(vectors);
  for (int run = kLanes / 4; run > 1; run /= 2) sums = Fold(sums, sums);
  return sums;
}

template <int... lanes>
TAUTLINE_INLINE Vector LaneNumbers(std::integer_sequence<int, lanes...>) {
  return Vector{lanes...};
}

TAUTLINE_INLINE Vector LaneNumbers() { return LaneNumbers(std::make_integer_sequence<int, kLanes>()); }

TAUTLINE_INLINE float Largest(Vector v) {
  Four most{v[0], v[1], v[2], v[3]};
  for (int i = 4; i < kLanes; i += 4) {
    const Four four{v[i], v[i + 1], v[i + 2], v[i + 3]};
    most = four > most ? four : most;
  }
  const float low = most[0] > most[1] ? most[0] : most[1], high = most[2] > most[3] ? most[2] : most[3];
  return low > high ? low : high;
}

TAUTLINE_INLINE Vector* RowOf(const Bank& bank, int row) {
  return reinterpret_cast<Vector*>(bank.rows + row * bank.capacity);
}

TAUTLINE_INLINE int VectorCount(const Bank& bank) { return (bank.mode_count + kLanes - 1) / kLanes; }

}  // namespace
}  // namespace tautline
