// Runs the plugin's shell for the thread sanitizer, which sees only one process. So this is a port of
// system.h in which engines are threads. Each answers a block with the keys of the messages in it.
#include <cassert>
#include <cstdlib>

#include "../../plugin/bridge/lane-server.h"
#include "../../plugin/shell/shell.h"

const tautline::Installation tautline::kInstallation = {"", "", {}, {}, {}};

namespace tautline::os {
namespace {

SharedMemory memory;

void serve(Lane& lane, LaneServer server) {
  while (server.next()) {
    const int frames = lane.header[kFrames];
    for (float* channel : lane.audio) std::fill_n(channel, frames, 0.0f);
    for (int at = 0; at < lane.header[kEventWordCount]; at += 2 + lane.events[at + 1])
      lane.audio[0][lane.events[at]] += lane.events[at + 3];
    if (lane.header[kFlags] & kHasTail) std::copy_n(lane.tail[0], frames, lane.audio[1]);
    if (!(lane.header[kFlags] & kRetiring)) memory.appliedSettings[0] = lane.settings[0];
    lane.header[kQuiet] = 0;
  }
}

class Engines : public Child {
 public:
  ~Engines() override {
    for (Lane& lane : memory.lanes) Seat{&lane, lane.owner}.release();
    for (std::thread& thread : threads_) thread.join();
  }

  bool exchange(std::string& outgoing, std::string& incoming, double) override {
    sleepSeconds(0.001);
    if (outgoing.empty()) return true;
    const auto field = [&](const std::string& key) {
      return std::atoi(&outgoing[outgoing.find(key + "=") + key.size() + 1]);
    };
    Lane& lane = memory.lanes[field("lane")];
    threads_.emplace_back(serve, std::ref(lane), LaneServer(lane, field("generation")));
    outgoing.clear();
    incoming = "ready {}\n";
    return true;
  }

 private:
  std::vector<std::thread> threads_;
};

}  // namespace

void waitWhile(Signal&, uint32_t, double) { sleepSeconds(5e-5); }
void wake(Signal&) {}
int threadPriority() { return 0; }
void setThreadPriority(int) {}
int createMemory() { return 0; }
SharedMemory* mapMemory(int) { return &memory; }
void unmapMemory(SharedMemory*) {}
void closeMemory(int) {}
std::string findProgram(const std::string&, const std::string& name) { return name; }
std::unique_ptr<Child> Child::start(const std::vector<std::string>&, int) {
  return std::make_unique<Engines>();
}

}  // namespace tautline::os

int main() {
  using namespace tautline;
  constexpr int kLongest = 3000, kPresetChanges = 40;
  Shell shell(Kind::instrument);
  shell.setOffline(true);
  shell.activate(48000);
  std::atomic<bool> playing{true};
  int blocks = 0, answered = 0, rungOut = 0;
  std::thread audio([&] {
    float left[kLongest], right[kLongest];
    float* const outputs[] = {left, right};
    for (; playing; blocks++) {
      const uint32_t frames = 1 + blocks * 617 % kLongest, frame = blocks * 89 % frames;
      const uint8_t message[] = {0x90, static_cast<uint8_t>(1 + blocks % 127), 100};
      shell.midi.add(frame, message, sizeof message);
      shell.process(nullptr, outputs, frames);
      answered += left[frame] == message[1];
      rungOut += right[frame] > 0;
    }
  });
  // What a host does from its other threads meanwhile.
  for (int change = 1; change <= kPresetChanges; change++) {
    shell.setParameter(kPreset, change % 7);
    shell.setParameter(kFirstMacro, change % 2);
    shell.parameter(kStatus);
    const std::string saved = shell.saveSound();
    sleepSeconds(0.005);
    if (change % 5 == 0) shell.restoreSound(saved + " ");
    if (change % 9 == 0) shell.reset();
    if (change % 11 == 0) shell.chooseFile("presetFile", "any", 48000);
  }
  playing = false;
  audio.join();
  assert(blocks > 0 && answered == blocks && rungOut > 0);
}
