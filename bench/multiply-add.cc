// Prints the nanoseconds that one core takes for a single-precision multiply-add, at its widest and fastest.
#include <cstdio>
#include <ctime>

#if defined(__AVX512F__)
constexpr int kLanes = 16, kChains = 16;
#elif defined(__AVX__)
constexpr int kLanes = 8, kChains = 12;
#elif defined(__aarch64__)
constexpr int kLanes = 4, kChains = 24;
#else
constexpr int kLanes = 4, kChains = 12;
#endif
typedef float Vector __attribute__((vector_size(4 * kLanes)));

int main(int count, char**) {
  constexpr int kRounds = 20'000'000;
  // Independent chains hide the latency. Their values come from outside, so that nothing is folded away.
  const Vector factor = Vector{} + 0.5f / count;
  Vector chains[kChains];
  for (int chain = 0; chain < kChains; chain++) chains[chain] = factor + static_cast<float>(chain);
  const std::clock_t start = std::clock();
  for (int round = 0; round < kRounds; round++) {
#pragma GCC unroll 24
    for (int chain = 0; chain < kChains; chain++) chains[chain] = chains[chain] * factor + factor;
  }
  volatile Vector kept;
  for (int chain = 0; chain < kChains; chain++) kept = chains[chain];
  const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
  std::printf("%g\n", 1e9 * seconds / kRounds / kChains / kLanes);
}
