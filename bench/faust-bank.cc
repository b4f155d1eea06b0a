// Times the resonator bank that Faust generated into bank.h. Prints nanoseconds per mode per sample.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "faust/dsp/dsp.h"
#include "faust/gui/UI.h"
#include "faust/gui/meta.h"
// The generated code needs the headers above.
#include "bank.h"

int main(int, char** arguments) {
  AVOIDDENORMALS;
  const int modes = std::atoi(arguments[1]), frames = std::atoi(arguments[2]),
            blocks = std::atoi(arguments[3]);
  static mydsp bank;
  static float input[4096], output[4096];
  float *inputs[] = {input}, *outputs[] = {output};
  bank.init(48000);
  const std::clock_t start = std::clock();
  for (int block = 0; block < blocks; block++) {
    input[0] = block % 100 == 0;
    bank.compute(frames, inputs, outputs);
  }
  const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
  std::printf("%g\n", 1e9 * seconds / blocks / frames / modes);
  return std::isfinite(output[0]) && output[0] != 0 ? 0 : 1;
}
