// What differs between processors: which loops they can run, and how they flush subnormal numbers.
#pragma once

#include <vector>

#include "layout.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace tautline {

extern const Loops kBaselineLoops, kAvx2Loops, kAvx512Loops;

// Fastest first.
inline std::vector<const Loops*> SupportedLoops() {
  std::vector<const Loops*> supported;
#if defined(__x86_64__)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (avx2 && __builtin_cpu_supports("avx512f")) supported.push_back(&kAvx512Loops);
  if (avx2) supported.push_back(&kAvx2Loops);
#endif
  supported.push_back(&kBaselineLoops);
  return supported;
}

// Decaying modes turn subnormal, which is slow. JavaScript needs its subnormals back, hence the scope.
class FlushSubnormals {
 public:
  FlushSubnormals() : saved_(Read()) { Write(saved_ | kFlushBits); }
  ~FlushSubnormals() { Write(saved_); }

 private:
#if defined(__x86_64__)
  static constexpr uint64_t kFlushBits = 0x8040;  // MXCSR: flush to zero, and denormals are zero.
  static uint64_t Read() { return _mm_getcsr(); }
  static void Write(uint64_t bits) { _mm_setcsr(bits); }
#elif defined(__aarch64__)
  static constexpr uint64_t kFlushBits = 1 << 24;  // FPCR: flush to zero.
  static uint64_t Read() {
    uint64_t bits;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void Write(uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits)); }
#else
  static constexpr uint64_t kFlushBits = 0;
  static uint64_t Read() { return 0; }
  static void Write(uint64_t) {}
#endif
  const uint64_t saved_;
};

}  // namespace tautline
