// The twin of ../pull.ts.
#pragma once

#include "ring.h"

namespace tautline {
namespace {

enum PullCell { kPullScale = 1, kPullLimit, kPullTracking, kPullMean, kPullGain, kPullFall, kPullPeak };

void Pull(const Bank& bank, float* source, int frames) {
  double* const cells = bank.cells->force;
  const float scale = cells[kPullScale], limit = cells[kPullLimit], fall = cells[kPullFall];
  const float tracking = cells[kPullTracking];
  float mean = cells[kPullMean], gain = cells[kPullGain];
  Vector drives[kMaxFrames / kLanes], gains[kMaxFrames / kLanes], peaks{};
  Vector* const forces = reinterpret_cast<Vector*>(source);
  const int count = (frames + kLanes - 1) / kLanes;
  for (int i = 0; i < count; i++) {
    drives[i] = Min(scale * forces[i] * forces[i], limit);
    gains[i] = Splat(gain);
  }
  float* const input = reinterpret_cast<float*>(drives);
  for (int frame = 0; frame < frames; frame++) {
    const float square = input[frame];
    input[frame] = square - mean;
    mean += tracking * (square - mean);
  }
  for (int frame = 0; fall != 0 && frame < frames; frame++)
    reinterpret_cast<float*>(gains)[frame] = gain -= fall;

  Bank driven = bank;
  driven.input = input;
  Ring(driven, frames);
  for (int i = 0; i < count; i++) {
    const Vector whole = Max(gains[i], 0) * (drives[i] + reinterpret_cast<const Vector*>(bank.output)[i]);
    const Vector added = LaneNumbers() < static_cast<float>(frames - i * kLanes) ? whole : Vector{};
    forces[i] += added;
    peaks = added > peaks ? added : peaks;
  }
  cells[kPullMean] = mean;
  cells[kPullGain] = gain > 0 ? gain : 0;
  if (Largest(peaks) > cells[kPullPeak]) cells[kPullPeak] = Largest(peaks);
}

}  // namespace
}  // namespace tautline
