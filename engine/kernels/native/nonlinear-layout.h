// Mirrors ../nonlinear/layout.ts, which says what each value means.
#pragma once

#include "layout.h"

namespace tautline {

constexpr int kMaxPairedModes = 128;
constexpr int kMaxSquares = 512;
constexpr int kMaxPoints = 256;
constexpr double kCoupledModulus = 0.25;

constexpr int PairCount(int paired_modes) { return (paired_modes / 2 + 1) * paired_modes; }

// The addon fixes these sizes when it makes the potential.
struct Potential {
  const float *squares, *points;
  // Scratch: two rows of pairs.
  float* work;
  int paired_modes, square_count, point_modes, point_count;
};

enum CouplingRow { kSquareWeight, kPointWeight, kGradient, kWeighted, kModePull, kHeld, kCouplingRowCount };

struct CouplingCells {
  double strength, shift, joules, root, true_joules, square_joules, kicks, drift, peak_joules, saturation;
};

struct CouplingSettings {
  int32_t stride, square_stride, wait, square_wait;
};

// Its bank's capacity is at least each of the potential's two mode counts.
struct Coupling {
  Potential potential;
  float* rows;
  CouplingCells* cells;
  CouplingSettings* settings;
};

}  // namespace tautline
