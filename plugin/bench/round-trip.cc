// Sends blocks through the shell at the pace of a sound card, and prints each one's time in microseconds.
#include <cstdio>
#include <cstdlib>

#include "../shell/shell.h"

int main(int, char** arguments) {
  using namespace tautline;
  constexpr double kSampleRateHertz = 48000;
  constexpr int kFrames = 128;
  float left[kFrames], right[kFrames];
  float* const outputs[] = {left, right};
  std::vector<double> seconds(std::atoi(arguments[1]));

  Shell shell(Kind::instrument);
  shell.activate(kSampleRateHertz);
  os::setThreadPriority(70);
  double due = nowSeconds();
  for (double& taken : seconds) {
    due = std::max(due + kFrames / kSampleRateHertz, nowSeconds());
    sleepSeconds(due - nowSeconds());
    const double start = nowSeconds();
    shell.process(nullptr, outputs, kFrames);
    taken = nowSeconds() - start;
    // Without an engine a block would take no time at all.
    if (shell.parameter(kStatus) != static_cast<float>(Status::ready)) return 1;
  }
  std::printf("{\"realTime\": %s, \"microseconds\": [", os::threadPriority() > 0 ? "true" : "false");
  for (size_t block = 0; block < seconds.size(); block++)
    std::printf(block ? ",%.1f" : "%.1f", 1e6 * seconds[block]);
  std::puts("]}");
}
