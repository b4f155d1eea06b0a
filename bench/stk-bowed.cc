// Prints the percentage of a core that so many STK Bowed voices take. Fails if they make no sound.
#include <stk/Bowed.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

int main(int, char** arguments) {
  const int count = std::atoi(arguments[1]), low_key = std::atoi(arguments[2]),
            rate = std::atoi(arguments[3]), frames = std::atoi(arguments[4]);
  constexpr int kSeconds = 2;
  stk::Stk::setSampleRate(rate);
  std::vector<stk::Bowed> voices(count);
  for (int voice = 0; voice < count; voice++)
    voices[voice].noteOn(440 * std::exp2((low_key + voice - 69) / 12.), 0.8);
  stk::StkFrames block(frames, 1);
  double squares = 0;
  const std::clock_t start = std::clock();
  for (int at = 0; at < kSeconds * rate; at += frames) {
    for (stk::Bowed& voice : voices) squares += std::pow(voice.tick(block)[0], 2);
  }
  std::printf("%g\n", 100. * (std::clock() - start) / CLOCKS_PER_SEC / kSeconds);
  const double rms = std::sqrt(squares * frames / (count * kSeconds * rate));
  return rms > 1e-3 && rms < 1 ? 0 : 1;
}
