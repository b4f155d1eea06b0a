// Runs the ring, the lanes and the mixer on the threads that they have in use, for the thread sanitizer.
#include <cassert>
#include <thread>
#include <vector>

#include "../../host-bridge/audio/native/mixer.h"

using namespace tautline;

namespace {

void CountThroughRing() {
  constexpr uint32_t kItems = 20000;
  static Ring<uint32_t, 256> ring;
  std::thread writer([] {
    for (uint32_t sent = 0; sent < kItems; std::this_thread::yield()) {
      const uint32_t count = std::min({ring.Space(), kItems - sent, 1 + sent % 199});
      for (uint32_t i = 0; i < count; i++) ring.Slot(i) = sent++;
      ring.Publish(count);
    }
  });
  for (uint32_t received = 0; received < kItems; std::this_thread::yield()) {
    const uint32_t count = std::min(ring.Size(), 1 + received % 151);
    for (uint32_t i = 0; i < count; i++) assert(ring.Peek(i) == received + i);
    ring.Consume(count);
    received += count;
  }
  writer.join();
}

// As an audio worker does. It plays enough to go round its ring, then fades.
void Play(Lane& lane) {
  const std::vector<float> left(256, 0.25f), right(256, -0.25f);
  lane.Open(1);
  for (uint32_t played = 0; !lane.faded();) {
    const uint32_t count = std::min<uint32_t>(lane.AwaitDemand(Mixer::Shared().AheadFrames()), left.size());
    lane.NextFrame();
    lane.Write(left.data(), right.data(), count);
    if (played < Lane::kCapacityFrames && (played += count) >= Lane::kCapacityFrames) lane.FadeOut(4096);
  }
  lane.Close();
}

void MixWorkers(bool regular) {
  constexpr int kLanes = 3;
  Mixer& mixer = Mixer::Shared();
  mixer.Configure(48000, 0, 3, regular);
  mixer.tapping = true;
  std::atomic<int> playing{kLanes};
  std::vector<std::thread> threads;
  for (int index = 0; index < kLanes; index++) {
    threads.emplace_back([&, index] {
      for (int successor = 0; successor < 2; successor++)
        std::thread(Play, std::ref(mixer.lanes[index])).join();
      playing--;
    });
  }
  threads.emplace_back([&] {
    float output[2 * 700];
    for (uint32_t block = 0; playing > 0; block++) {
      mixer.Pull(output, regular ? 700 : 700 - block % 300, 2, false);
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  });

  // The main thread records, stamps events and reads the meters.
  uint32_t heard = 0;
  while (playing > 0) {
    const uint32_t count = mixer.tap.Size();
    for (uint32_t i = 0; i < count; i++) {
      const StereoFrame frame = mixer.tap.Peek(i);
      assert(frame.left == -frame.right && frame.left >= 0 && frame.left <= 0.25f * kLanes);
      heard += frame.left > 0;
    }
    mixer.tap.Consume(count);
    mixer.clock.FrameAt(MonotonicSeconds());
    mixer.lanes[0].busy_seconds();
    mixer.CanSupply(mixer.LatencyFrames());
    mixer.FadeOut(1e6);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  for (std::thread& thread : threads) thread.join();
  assert(heard > Lane::kCapacityFrames);
}

}  // namespace

int main() {
  CountThroughRing();
  MixWorkers(true);
  MixWorkers(false);
}
