// Mirrors ../grid/layout.ts, which says what each value means.
#pragma once

#include "layout.h"

namespace tautline {

constexpr int kMinIntervals = 3;
constexpr int kMaxIntervals = 4096;
constexpr int kMaxLines = 256;
constexpr int kMaxSpan = 32;
constexpr double kMinGap = 1e-6;
constexpr int kPointAlignment = 8;

enum GridRow { kPoints, kPointIncrements, kCurvature, kStress, kFreeIncrements, kPull, kGridRowCount };

enum Shape {
  kIntervals,
  kTension = 2,
  kBending,
  kViscosity,
  kPointLoss,
  kAcrossShare,
  kOutputGain,
  kListening,
  kShapeLength = kListening + 2
};

struct GridCells {
  Cells ports;
  double shape[kShapeLength], goal[kShapeLength];
  double auxiliary, reserve, corrected, pull_scale;
  double weights[kMaxPorts][2][kMaxSpan];
};

struct Span {
  int32_t first, count;
};

struct GridSettings {
  Settings ports;
  int32_t glide_frames, pointwise;
  Span spans[kMaxPorts][2];
};

// JavaScript may write anything into the cells and settings, so the loops bound every index that they
// take from them by `most`.
struct Grid {
  double* rows;
  GridCells* cells;
  GridSettings* settings;
  const float* input;
  float* output;
  int capacity, stride, most[2];
};

}  // namespace tautline
