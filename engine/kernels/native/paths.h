// The twin of ../paths.ts. Each value holds four lines, and the transform runs within and across them.
#pragma once

#include "vector.h"

namespace tautline {
namespace {

typedef double Quartet __attribute__((vector_size(32), aligned(8), may_alias));
constexpr int kQuartets = kLines / 4;

// The four-point Hadamard transform.
TAUTLINE_INLINE void Butterfly(Quartet& a, Quartet& b, Quartet& c, Quartet& d) {
  const Quartet sum = a + b, difference = a - b, far_sum = c + d, far_difference = c - d;
  a = sum + far_sum;
  b = difference + far_difference;
  c = sum - far_sum;
  d = difference - far_difference;
}

void Reflect(const Paths& paths, int frames) {
  PathCells cells = *paths.cells;
  int starts[kLines + 1], cursors[kLines];
  // Each line is kept within the waves, and at least one long.
  const auto clamp = [](int value, int least, int most) {
    return value < least ? least : value > most ? most : value;
  };
  starts[0] = 0;
  for (int line = 0; line < kLines; line++) {
    starts[line + 1] = clamp(paths.starts[line + 1], starts[line] + 1, paths.length - (kLines - 1 - line));
    cursors[line] = clamp(paths.cursors[line], starts[line], starts[line + 1] - 1);
  }
  // A deduced type would lose the alignment of `Quartet`.
  const auto quartets = [](double* values) -> Quartet* { return reinterpret_cast<Quartet*>(values); };
  Quartet walls[kQuartets];
  for (int i = 0; i < kQuartets; i++) walls[i] = quartets(cells.walls)[i];
  double openness = cells.openness, level = cells.level;

  for (int frame = 0; frame < frames;) {
    int count = frames - frame;
    double* at[kLines];
    for (int line = 0; line < kLines; line++) {
      count = clamp(starts[line + 1] - cursors[line], 1, count);
      at[line] = paths.waves + cursors[line];
    }
    for (int step = 0; step < count; step++, frame++) {
      openness += cells.smoothing * (cells.target_openness - openness);
      level += cells.smoothing * (cells.target_level - level);
      Quartet waves[kQuartets], heard{};
#pragma GCC unroll 4
      for (int i = 0; i < kQuartets; i++) {
        const Quartet arriving{at[4 * i][step], at[4 * i + 1][step], at[4 * i + 2][step],
                               at[4 * i + 3][step]};
        walls[i] = arriving * quartets(cells.gains)[i] * openness + quartets(cells.poles)[i] * walls[i];
        heard += walls[i] * quartets(cells.output_weights)[i];
        const Quartet wall = walls[i];
        const Quartet pairs = wall * Quartet{1, -1, 1, -1} + Quartet{wall[1], wall[0], wall[3], wall[2]};
        waves[i] = pairs * Quartet{1, 1, -1, -1} + Quartet{pairs[2], pairs[3], pairs[0], pairs[1]};
      }
      Butterfly(waves[0], waves[1], waves[2], waves[3]);
      const double left = paths.input[frame], right = paths.input[kMaxFrames + frame];
#pragma GCC unroll 4
      for (int i = 0; i < kQuartets; i++) {
        const Quartet leaving =
            waves[i] * 0.25 + quartets(cells.input_weights)[i] * Quartet{left, left, right, right};
#pragma GCC unroll 4
        for (int lane = 0; lane < 4; lane++) at[4 * i + lane][step] = leaving[lane];
      }
      paths.output[frame] = (heard[0] + heard[2]) * level;
      paths.output[kMaxFrames + frame] = (heard[1] + heard[3]) * level;
    }
    for (int line = 0; line < kLines; line++) {
      cursors[line] += count;
      if (cursors[line] == starts[line + 1]) cursors[line] = starts[line];
    }
  }

  for (int line = 0; line < kLines; line++) paths.cursors[line] = cursors[line];
  for (int i = 0; i < kQuartets; i++) quartets(paths.cells->walls)[i] = walls[i];
  paths.cells->openness = openness;
  paths.cells->level = level;
}

}  // namespace
}  // namespace tautline
