// The twin of ../nonlinear/potential.ts. Reading the squares from the cache is nearly all the cost.
#pragma once

#include "nonlinear-layout.h"
#include "vector.h"

namespace tautline {
namespace {

typedef float UnalignedVector __attribute__((vector_size(4 * kLanes), may_alias, aligned(4)));

TAUTLINE_INLINE Vector LoadUnaligned(const void* row, int offset) {
  return *reinterpret_cast<const UnalignedVector*>(static_cast<const float*>(row) + offset);
}

// Rows that share each load of the other operand.
constexpr int kRowsTogether = 8;

template <int rows>
TAUTLINE_INLINE void Dots(const Vector* first, int stride, const Vector* other, int count, float* dots) {
  Vector even[rows]{}, odd[rows]{};
  int i = 0;
  for (; i + 1 < count; i += 2) {
    for (int row = 0; row < rows; row++) {
      even[row] += first[row * stride + i] * other[i];
      odd[row] += first[row * stride + i + 1] * other[i + 1];
    }
  }
  for (int row = 0; row < rows; row++) {
    if (i < count) even[row] += first[row * stride + i] * other[i];
    dots[row] = Sum(even[row] + odd[row]);
  }
}

template <int rows>
TAUTLINE_INLINE void AddRows(const Vector* first, int stride, const float* factors, int count, Vector* sums) {
  Vector splats[rows];
  for (int row = 0; row < rows; row++) splats[row] = Splat(factors[row]);
  for (int i = 0; i < count; i++) {
    Vector sum = sums[i];
    for (int row = 0; row < rows; row++) sum += splats[row] * first[row * stride + i];
    sums[i] = sum;
  }
}

template <int rows>
TAUTLINE_INLINE double SomeSquares(const Potential& potential, int square, const Vector* x,
                                   Vector* gradient) {
  const int width = potential.paired_modes / kLanes, pairs = PairCount(potential.paired_modes) / kLanes;
  const int stride = pairs + width;
  const Vector* const first = reinterpret_cast<const Vector*>(potential.squares) + square * stride;
  Vector* const products = reinterpret_cast<Vector*>(potential.work);
  float quadratic[rows], linear[rows], strain[rows];
  Dots<rows>(first, stride, products, pairs, quadratic);
  Dots<rows>(first + pairs, stride, x, width, linear);
  double joules = 0;
  for (int row = 0; row < rows; row++) {
    strain[row] = linear[row] + quadratic[row];
    joules += quadratic[row] * (linear[row] + 0.5 * quadratic[row]);
  }
  AddRows<rows>(first, stride, strain, pairs, products + pairs);
  AddRows<rows>(first + pairs, stride, quadratic, width, gradient);
  return joules;
}

double AddSquares(const Potential& potential, const Vector* x, Vector* gradient) {
  const int modes = potential.paired_modes, width = modes / kLanes, lines = modes / 2 + 1;
  Vector* const products = reinterpret_cast<Vector*>(potential.work);
  Vector* const stresses = products + lines * width;
  // Written out twice, a row can be read from any mode onwards.
  Vector twice[2 * kMaxPairedModes / kLanes];
  for (int i = 0; i < width; i++) twice[i] = twice[width + i] = x[i];
  for (int gap = 0; gap < lines; gap++) {
    for (int i = 0; i < width; i++) {
      products[gap * width + i] = x[i] * LoadUnaligned(twice, i * kLanes + gap);
      stresses[gap * width + i] = Vector{};
    }
  }
  double joules = 0;
  int square = 0;
  for (; square + kRowsTogether <= potential.square_count; square += kRowsTogether)
    joules += SomeSquares<kRowsTogether>(potential, square, x, gradient);
  for (; square + 2 <= potential.square_count; square += 2)
    joules += SomeSquares<2>(potential, square, x, gradient);
  if (square < potential.square_count) joules += SomeSquares<1>(potential, square, x, gradient);

  // Each pair pulls on both its modes. The pulls on the second are likewise written out twice, over the
  // spent products and the stresses already read, which takes the lines in rising order.
  for (int gap = 0; gap < lines; gap++) {
    Vector line[kMaxPairedModes / kLanes];
    for (int i = 0; i < width; i++) line[i] = stresses[gap * width + i];
    for (int i = 0; i < width; i++) {
      gradient[i] += line[i] * LoadUnaligned(twice, i * kLanes + gap);
      products[2 * gap * width + i] = products[(2 * gap + 1) * width + i] = line[i] * x[i];
    }
  }
  for (int i = 0; i < width; i++) {
    Vector sum = gradient[i];
    for (int gap = 0; gap < lines; gap++)
      sum += LoadUnaligned(products, (2 * gap + 1) * modes + i * kLanes - gap);
    gradient[i] = sum;
  }
  return joules;
}

template <int rows>
TAUTLINE_INLINE double SomePoints(const Potential& potential, int point, float saturation, const Vector* x,
                                  Vector* gradient) {
  const int width = potential.point_modes / kLanes;
  const Vector* const first = reinterpret_cast<const Vector*>(potential.points) + point * width;
  float slopes[rows], pulls[rows];
  Dots<rows>(first, width, x, width, slopes);
  double joules = 0;
  for (int row = 0; row < rows; row++) {
    const float square = slopes[row] * slopes[row], easing = 1 / (1 + saturation * square);
    const float cube = square * easing * slopes[row];
    pulls[row] = cube * (1 + easing);
    joules += 0.5 * cube * slopes[row];
  }
  AddRows<rows>(first, width, pulls, width, gradient);
  return joules;
}

double AddPoints(const Potential& potential, float saturation, const Vector* x, Vector* gradient) {
  double joules = 0;
  int point = 0;
  for (; point + kRowsTogether <= potential.point_count; point += kRowsTogether)
    joules += SomePoints<kRowsTogether>(potential, point, saturation, x, gradient);
  for (; point < potential.point_count; point++)
    joules += SomePoints<1>(potential, point, saturation, x, gradient);
  return joules;
}

}  // namespace
}  // namespace tautline
