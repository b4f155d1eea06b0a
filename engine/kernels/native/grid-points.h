// How the grid loops reach their points. They work in double precision: second differences of a smooth
// shape cancel, and in single precision the rounding would be heard as hiss.
#pragma once

#include <utility>

#include "grid-layout.h"
#include "vector.h"

namespace tautline {
namespace {

constexpr int kPointLanes = kLanes / 2;

typedef double Points __attribute__((vector_size(8 * kPointLanes), aligned(8), may_alias));

TAUTLINE_INLINE Points Load(const double* at) { return *reinterpret_cast<const Points*>(at); }
TAUTLINE_INLINE void Store(double* at, Points points) { *reinterpret_cast<Points*>(at) = points; }

using LaneIndices = std::make_integer_sequence<int, kPointLanes>;

template <int first, int... lanes>
TAUTLINE_INLINE Points Straddle(Points low, Points high, std::integer_sequence<int, lanes...>) {
#if defined(__clang__)
  return __builtin_shufflevector(low, high, (first + lanes)...);
#else
  typedef int64_t Lanes __attribute__((vector_size(8 * kPointLanes)));
  return __builtin_shuffle(low, high, Lanes{(first + lanes)...});
#endif
}

// Each point's neighbours. A load that straddled two recent stores would have to wait for them.
TAUTLINE_INLINE Points Before(const double* at) {
  return Straddle<kPointLanes - 1>(Load(at - kPointLanes), Load(at), LaneIndices{});
}
TAUTLINE_INLINE Points After(const double* at) {
  return Straddle<1>(Load(at), Load(at + kPointLanes), LaneIndices{});
}

template <int half = kPointLanes / 2>
TAUTLINE_INLINE double Total(Points points) {
  points += Straddle<half>(points, points, LaneIndices{});
  if constexpr (half > 1) return Total<half / 2>(points);
  return points[0];
}

// Not a number gives `least`.
template <typename T>
TAUTLINE_INLINE T Within(T value, T least, T most) {
  return value > least ? (value < most ? value : most) : least;
}

TAUTLINE_INLINE double* Origin(const Grid& grid, int row) {
  return grid.rows + row * grid.capacity + grid.stride;
}

TAUTLINE_INLINE int PointCount(const Grid& grid, int axis) {
  if (grid.most[axis] == 1) return 1;
  return Within<double>(grid.cells->shape[kIntervals + axis], kMinIntervals, grid.most[axis]);
}

TAUTLINE_INLINE double Gap(const Grid& grid, int axis) {
  const double gap = grid.cells->shape[kIntervals + axis] - PointCount(grid, axis);
  return gap > kMinGap ? gap : kMinGap;
}

// Calls `body(column, live)` for each vector of a line. `live` is 1 on its points and 0 past them.
template <typename Body>
TAUTLINE_INLINE void AlongLine(int columns, Body body) {
  static constexpr double kEdge[16] = {1, 1, 1, 1, 1, 1, 1, 1};
  int column = 0;
  for (; column + kPointLanes <= columns; column += kPointLanes) body(column, 1.0);
  if (column < columns) body(column, Load(kEdge + 8 - (columns - column)));
}

TAUTLINE_INLINE bool IsStretched(const Grid& grid) {
  return grid.most[1] == 1 && grid.cells->ports.stretch_modulus > 0;
}

}  // namespace
}  // namespace tautline
