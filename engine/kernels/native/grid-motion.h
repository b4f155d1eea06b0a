// The twin of ../grid/motion.ts.
#pragma once

#include "grid-glide.h"
#include "grid-predict.h"

namespace tautline {
namespace {

TAUTLINE_INLINE Span BoundedSpan(const Grid& grid, int port, int axis) {
  const Span span = grid.settings->spans[port][axis];
  const int first = Within(span.first, 0, grid.most[axis]);
  return {first, Within(span.count, 0, Within(grid.most[axis] - first, 0, kMaxSpan))};
}

// Calls `body(point, weight)` for each point of a port.
template <typename Body>
TAUTLINE_INLINE void OverPort(const Grid& grid, int port, Body body) {
  const auto& weights = grid.cells->weights[port];
  const Span columns = BoundedSpan(grid, port, 0);
  if (grid.most[1] == 1) {
    for (int column = 0; column < columns.count; column++) body(columns.first + column, weights[0][column]);
    return;
  }
  const Span lines = BoundedSpan(grid, port, 1);
  for (int line = 0; line < lines.count; line++) {
    const int start = (lines.first + line) * grid.stride + columns.first;
    for (int column = 0; column < columns.count; column++)
      body(start + column, weights[1][line] * weights[0][column]);
  }
}

// One copy serves every caller, so that rounding cannot depend on where a block begins.
__attribute__((noinline)) void PredictGridPorts(const Grid& grid, int port_count) {
  if (grid.most[1] > 1) {
    PredictPoints<kSurface>(grid);
  } else if (!IsStretched(grid)) {
    PredictPoints<kLinear>(grid);
  } else {
    grid.settings->pointwise ? PredictPoints<kPointwise>(grid) : PredictPoints<kMeanTension>(grid);
  }
  const double *points = Origin(grid, kPoints), *increments = Origin(grid, kPointIncrements);
  const double *frees = Origin(grid, kFreeIncrements), *pulls = Origin(grid, kPull);
  for (int port = 0; port < port_count; port++) {
    double displacement = 0, travel = 0, pull = 0;
    OverPort(grid, port, [&](int at, double weight) {
      displacement += weight * points[at];
      travel += weight * (frees[at] + increments[at]);
      pull += weight * pulls[at];
    });
    grid.cells->ports.displacement[port] = displacement;
    grid.cells->ports.free_travel[port] = travel;
    grid.cells->ports.cross_compliance[port] = pull * grid.cells->pull_scale;
  }
}

TAUTLINE_INLINE void AdvanceAuxiliary(const Grid& grid) {
  GridCells& cells = *grid.cells;
  if (!IsStretched(grid) || !grid.settings->pointwise) {
    cells.auxiliary = cells.reserve = 0;
    return;
  }
  const double reserve =
      cells.reserve + cells.auxiliary * cells.auxiliary - cells.corrected * cells.corrected;
  cells.reserve = (reserve > 0 ? reserve : 0) * (1 - cells.shape[kPointLoss]);
  cells.auxiliary = cells.ports.tension / cells.ports.stretch_modulus - cells.corrected;
}

TAUTLINE_INLINE double Listen(const Grid& grid) {
  if (grid.most[1] == 1) return *Origin(grid, kStress);
  const double* const shape = grid.cells->shape;
  const double x = Within<double>(shape[kListening] * shape[kIntervals], 0, grid.most[0]);
  const double y = Within<double>(shape[kListening + 1] * shape[kIntervals + 1], 0, grid.most[1]);
  const int column = x, line = y, stride = grid.stride;
  const double* const at = Origin(grid, kPointIncrements) + (line - 1) * stride + column - 1;
  const double near = at[0] + (x - column) * (at[1] - at[0]);
  const double far = at[stride] + (x - column) * (at[stride + 1] - at[stride]);
  return near + (y - line) * (far - near);
}

void StepGridPorts(const Grid& grid, int port_count, int frame) {
  GridCells& cells = *grid.cells;
  double *points = Origin(grid, kPoints), *increments = Origin(grid, kPointIncrements);
  double *frees = Origin(grid, kFreeIncrements), *pulls = Origin(grid, kPull);
  for (int port = 0; port < port_count; port++) {
    const double force = cells.ports.force[port];
    if (force != 0) OverPort(grid, port, [&](int at, double weight) { frees[at] += force * weight; });
  }
  const bool stretched = IsStretched(grid);
  const double tension = cells.ports.tension * cells.pull_scale;
  const int columns = PointCount(grid, 0), stride = grid.stride, end = PointCount(grid, 1) * stride;
  for (int start = 0; start < end; start += stride) {
    for (int at = start; at < start + columns; at += kPointLanes) {
      const Points increment = stretched ? Load(frees + at) - tension * Load(pulls + at) : Load(frees + at);
      Store(increments + at, increment);
      Store(points + at, Load(points + at) + increment);
    }
  }
  AdvanceAuxiliary(grid);
  Glide(grid);
  PredictGridPorts(grid, port_count);
  grid.output[frame] = cells.shape[kOutputGain] * Listen(grid);
}

TAUTLINE_INLINE int PortCount(const Grid& grid) {
  return Within(grid.settings->ports.port_count, 0, kMaxPorts);
}

void PredictGrid(const Grid& grid) { PredictGridPorts(grid, PortCount(grid)); }

void StepGrid(const Grid& grid, int frame) { StepGridPorts(grid, PortCount(grid), frame); }

void RingGrid(const Grid& grid, int frames) {
  Cells& cells = grid.cells->ports;
  const int port_count = grid.settings->ports.driven ? 1 : 0;
  const double modulus = cells.stretch_modulus;
  PredictGridPorts(grid, port_count);
  for (int frame = 0; frame < frames; frame++) {
    cells.force[0] = port_count ? grid.input[frame] : 0;
    cells.tension = modulus * (cells.free_stretch + cells.cross_compliance[0] * cells.force[0]) /
                    (1 + modulus * cells.stretch_compliance);
    StepGridPorts(grid, port_count, frame);
  }
}

}  // namespace
}  // namespace tautline
