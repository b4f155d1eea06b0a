// How the grid loops reach their points. They work in double precision: second differences of a smooth
// shape cancel, and in single precision the rounding would be heard as hiss.
#pragma once

#include "grid-layout.h"
#include "vector.h"

namespace tautline {
namespace {

constexpr int kPointLanes = kLanes / 2;

// Unaligned, since a stencil reads each point's neighbours.
typedef double Points __attribute__((vector_size(8 * kPointLanes), aligned(8), may_alias));

TAUTLINE_INLINE Points Load(const double* at) { return *reinterpret_cast<const Points*>(at); }
TAUTLINE_INLINE void Store(double* at, Points points) { *reinterpret_cast<Points*>(at) = points; }

TAUTLINE_INLINE double Total(Points points) {
  for (int half = kPointLanes / 2; half > 1; half /= 2) {
    for (int lane = 0; lane < half; lane++) points[lane] += points[lane + half];
  }
  return points[0] + points[1];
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
