// The twin of `predictGrid` in ../grid/motion.ts, with difference.ts and stretch.ts folded into its two
// passes. Each pass treats the seam as a whole interval, and then corrects the seam's points.
#pragma once

#include "grid-points.h"

namespace tautline {
namespace {

constexpr double kLeastQuartic = 1e-200;

enum Form { kSurface, kLinear, kMeanTension, kPointwise };

template <Form form>
TAUTLINE_INLINE Points Difference(const double* at, int stride, double across) {
  const Points along = Before(at) + After(at);
  if (form != kSurface) return along - 2 * Load(at);
  return (1 - across) * along + across * (Load(at - stride) + Load(at + stride)) - 2 * Load(at);
}

TAUTLINE_INLINE double SeamWeight(double gap) { return (gap - 1) / (gap + 1); }

// Adds `scale` times what the seams add to D `from`.
template <Form form>
TAUTLINE_INLINE void CorrectSeams(const Grid& grid, const double* from, double* to, double scale) {
  const int columns = PointCount(grid, 0), lines = form == kSurface ? PointCount(grid, 1) : 1;
  const int stride = grid.stride;
  const double across = form == kSurface ? grid.cells->shape[kAcrossShare] : 0;
  const double seam = scale * (1 - across) * SeamWeight(Gap(grid, 0));
  for (int last = columns - 1; last < lines * stride; last += stride) {
    to[last - 1] += seam * from[last - 1];
    to[last] += seam * (from[last] - from[last - 2]);
  }
  if (form != kSurface) return;
  const double line_seam = scale * across * SeamWeight(Gap(grid, 1));
  AlongLine(columns, [&](int column, auto) {
    const int last = (lines - 1) * stride + column;
    Store(to + last - stride, Load(to + last - stride) + line_seam * Load(from + last - stride));
    Store(to + last, Load(to + last) + line_seam * (Load(from + last) - Load(from + last - 2 * stride)));
  });
}

// Writes the stress, the pull and its scale.
template <Form form>
TAUTLINE_INLINE void PredictStress(const Grid& grid) {
  GridCells& cells = *grid.cells;
  const int columns = PointCount(grid, 0), lines = form == kSurface ? PointCount(grid, 1) : 1;
  const int stride = grid.stride;
  const double *points = Origin(grid, kPoints), *increments = Origin(grid, kPointIncrements);
  double *stress = Origin(grid, kStress), *pull = Origin(grid, kPull);
  const double tension = cells.shape[kTension], bending = cells.shape[kBending];
  const double viscosity = cells.shape[kViscosity], across = cells.shape[kAcrossShare];
  Points quartic{};
  for (int start = 0; start < lines * stride; start += stride) {
    AlongLine(columns, [&](int column, auto live) {
      const int at = start + column;
      const Points here = Load(points + at), curvature = Difference<form>(points + at, stride, across) * live;
      const Points before = here - Before(points + at), after = After(points + at) - here;
      Store(stress + at, tension * here - bending * curvature + viscosity * Load(increments + at));
      if (form == kMeanTension) Store(pull + at, -curvature);
      if (form == kPointwise) {
        const Points cube = after * after * after;
        Store(pull + at, (before * before * before - cube) * live);
        quartic += cube * after;
      }
    });
  }
  CorrectSeams<form>(grid, points, stress, -bending);
  cells.pull_scale = form == kMeanTension ? 1 : 0;
  if (form == kMeanTension) CorrectSeams<form>(grid, points, pull, -1);
  if (form == kPointwise) {
    const double seam = SeamWeight(Gap(grid, 0)), inner = pull[columns - 2], first = points[0] * points[0];
    pull[columns - 2] -= seam * pull[columns - 1];
    pull[columns - 1] -= seam * inner;
    cells.pull_scale = 1 / __builtin_sqrt(Total(quartic) + first * first + kLeastQuartic);
  }
}

// The pull's products with three rows, as if the seam were a whole interval.
struct PullProducts {
  Points previous{}, travel{}, pull{};
};

TAUTLINE_INLINE void PredictStretch(const Grid& grid, const PullProducts& products, bool pointwise) {
  GridCells& cells = *grid.cells;
  const double *points = Origin(grid, kPoints), *increments = Origin(grid, kPointIncrements);
  const double *frees = Origin(grid, kFreeIncrements), *pull = Origin(grid, kPull);
  const double* stress = Origin(grid, kStress);
  const int last = PointCount(grid, 0) - 1;
  const double gap = Gap(grid, 0);
  double previous = Total(products.previous), travel = Total(products.travel),
         compliance = Total(products.pull);
  travel +=
      SeamWeight(gap) * (pull[last - 1] * stress[last - 1] + pull[last] * (stress[last] - stress[last - 2]));
  const double of_sum = (gap - 1) / 4 * (pull[last] + pull[last - 1]);
  const double of_difference = (1 - gap) / (4 * gap) * (pull[last] - pull[last - 1]);
  for (int at = last - 1; at <= last; at++) {
    const double weight = at == last ? of_sum + of_difference : of_sum - of_difference;
    previous += weight * (points[at] - increments[at]);
    travel += weight * (frees[at] + increments[at]);
    compliance += weight * pull[at];
  }
  const double scale = cells.pull_scale;
  const double most = __builtin_sqrt(cells.auxiliary * cells.auxiliary + cells.reserve);
  cells.corrected = pointwise ? Within(scale * previous, -most, most) : previous;
  cells.ports.free_stretch = 2 * cells.corrected + scale * travel;
  cells.ports.stretch_compliance = scale * scale * compliance;
}

template <Form form>
void PredictPoints(const Grid& grid) {
  PredictStress<form>(grid);
  const int columns = PointCount(grid, 0), lines = form == kSurface ? PointCount(grid, 1) : 1;
  const int stride = grid.stride;
  const double *stress = Origin(grid, kStress), *increments = Origin(grid, kPointIncrements);
  double* const frees = Origin(grid, kFreeIncrements);
  const double keeps = 1 - grid.cells->shape[kPointLoss], across = grid.cells->shape[kAcrossShare];
  const double *points = Origin(grid, kPoints), *pulls = Origin(grid, kPull);
  constexpr bool stretched = form == kMeanTension || form == kPointwise;
  PullProducts products;
  for (int start = 0; start < lines * stride; start += stride) {
    AlongLine(columns, [&](int column, auto live) {
      const int at = start + column;
      const Points increment = Load(increments + at);
      const Points next = keeps * increment + Difference<form>(stress + at, stride, across) * live;
      Store(frees + at, next);
      if (!stretched) return;
      const Points pull = Load(pulls + at);
      products.previous += pull * (Load(points + at) - increment);
      products.travel += pull * (next + increment);
      products.pull += pull * pull;
    });
  }
  CorrectSeams<form>(grid, stress, frees, 1);
  if (stretched) {
    PredictStretch(grid, products, form == kPointwise);
  } else {
    grid.cells->ports.free_stretch = grid.cells->ports.stretch_compliance = 0;
  }
}

}  // namespace
}  // namespace tautline
