// Prints whether the shell takes each of several hosts to be playing live. Time is made up.
#include "../../plugin/shell/pace.h"

#include <cstdio>

namespace {

constexpr double kBlockSeconds = 128 / 48000.0;

struct Host {
  int priority = 0;
  bool offline = false;
  tautline::Pace pace = {};
  double now = 0;

  // `speed` is seconds of sound for each second on the clock. Returns whether any block counted as live.
  bool run(double seconds, double speed) {
    bool wasLive = false;
    for (double done = 0; done < seconds; done += kBlockSeconds) {
      pace.beginBlock(kBlockSeconds, offline, priority, now);
      wasLive = wasLive || pace.isLive();
      now += kBlockSeconds / speed;
    }
    return wasLive;
  }
};

void print(const char* name, bool live) { std::printf("%s: %s\n", name, live ? "live" : "bounce"); }

}  // namespace

int main() {
  print("real-time thread, overloaded", Host{70}.run(1, 0.5));
  print("real-time thread, says it bounces", Host{70, true}.run(5, 0.5));
  print("keeps time, says it bounces", Host{0, true}.run(5, 1));
  for (const double speed : {0.3, 0.98, 1.02, 20.0})
    print("says nothing, off the clock", Host{}.run(60, speed));
  Host host;
  host.run(3, 1);
  host.run(3, 0.5);
  print("kept time, then overloaded", host.pace.isLive());
  host.run(0.5, 10);
  print("then ran ahead, then slowly", host.run(5, 0.5));
}
