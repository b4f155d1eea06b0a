// The twin of ../mix.ts.
#pragma once

#include "vector.h"

namespace tautline {
namespace {

// Whole vectors only, so that a frame is rounded alike wherever a block ends.
void AddMix(const Mix& mix, int frames) {
  MixCells& cells = *mix.cells;
  Vector peaks{};
  for (int side = 0; side < 2; side++) {
    const float gain = cells.gains[side], slope = cells.slopes[side], elapsed = cells.frames;
    const Vector* source = reinterpret_cast<const Vector*>(mix.sources[side]);
    Vector* target = reinterpret_cast<Vector*>(mix.targets[side]);
    for (int frame = 0; frame < frames; frame += kLanes, source++, target++) {
      const Vector counts = LaneNumbers() + static_cast<float>(frame + 1);
      const Vector samples = counts <= static_cast<float>(frames) ? *source : Vector{};
      *target += (gain + slope * (elapsed + counts)) * samples;
      const Vector sizes = samples < 0 ? -samples : samples;
      if (side == 0) peaks = sizes > peaks ? sizes : peaks;
    }
  }
  if (Largest(peaks) > cells.peak) cells.peak = Largest(peaks);
  cells.frames += frames;
}

}  // namespace
}  // namespace tautline
