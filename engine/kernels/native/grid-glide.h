// The twin of ../grid/glide.ts.
#pragma once

#include "grid-points.h"

namespace tautline {
namespace {

void MoveSeam(const Grid& grid, int axis, double remaining) {
  double& intervals = grid.cells->shape[kIntervals + axis];
  const double goal = grid.cells->goal[kIntervals + axis];
  if (goal == intervals) return;
  const int before = PointCount(grid, axis);
  const double old_gap = Gap(grid, axis);
  const double pace = (goal - intervals) * (1 - remaining);
  intervals = goal + (intervals - goal) * remaining;
  const int after = PointCount(grid, axis);
  const double gap = Gap(grid, axis);
  const double squeeze = __builtin_sqrt(Within(after < before ? gap : gap / old_gap, 0., 1.));

  const int next = axis == 0 ? 1 : grid.stride, beside = axis == 0 ? grid.stride : 1;
  for (int index = 0, breadth = PointCount(grid, 1 - axis); index < breadth; index++) {
    const int point = index * beside + (before - 1) * next;
    for (int row = kPoints; row <= kPointIncrements; row++) {
      double* last = Origin(grid, row) + point;
      if (after > before) {
        last[next] = *last;
        *last -= (*last - last[-next]) * gap / (1 + gap);
        continue;
      }
      if (after < before) {
        last -= next;
        *last = (*last + last[next]) / 2;
      }
      const double closing = (*last - last[-next]) * (1 - squeeze) / 2;
      *last -= closing;
      last[-next] += closing;
    }
    const double* const added = Origin(grid, kPoints) + point;
    if (after > before) Origin(grid, kPointIncrements)[point] += pace * (added[-next] - *added);
    for (int row = 0; after < before && row < kGridRowCount; row++) Origin(grid, row)[point] = 0;
  }
}

TAUTLINE_INLINE void Glide(const Grid& grid) {
  const int frames = grid.settings->glide_frames;
  if (frames <= 0) return;
  const double remaining = (frames - 1.) / frames;
  MoveSeam(grid, 0, remaining);
  if (grid.most[1] > 1) MoveSeam(grid, 1, remaining);
  GridCells& cells = *grid.cells;
  for (int slot = kTension; slot < kShapeLength; slot++) {
    cells.shape[slot] = cells.goal[slot] + (cells.shape[slot] - cells.goal[slot]) * remaining;
  }
  grid.settings->glide_frames = frames - 1;
}

}  // namespace
}  // namespace tautline
