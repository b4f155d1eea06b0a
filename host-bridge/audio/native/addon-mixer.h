// The JavaScript face of the mixer and its lanes.
#pragma once

#include <algorithm>
#include <chrono>
#include <memory>
#include <thread>

#include "calls.h"
#include "mixer.h"

namespace tautline {
namespace {

Lane& LaneOf(Call call) { return Mixer::Shared().lanes[Integer(call, 0, 0, Mixer::kLaneCount - 1)]; }

// Buffers are bound once, so that a block costs two calls with no object among their arguments.
Napi::Object OpenLane(Call call) {
  Lane* lane = &LaneOf(call);
  const float gain = static_cast<float>(Number(call, 1, 0, kMaxGain));
  const uint32_t capacity =
      std::min<size_t>({SamplesOf(call[2]).length, SamplesOf(call[3]).length, Lane::kCapacityFrames});
  const auto buffers = std::make_shared<std::pair<Napi::ObjectReference, Napi::ObjectReference>>(
      Napi::Persistent(call[2].As<Napi::Object>()), Napi::Persistent(call[3].As<Napi::Object>()));
  Napi::Object writer = Napi::Object::New(call.Env());
  Export(writer, "awaitDemand", [lane, capacity](Call) {
    const Mixer& mixer = Mixer::Shared();
    const uint32_t block = mixer.block_frames() > 0 ? mixer.block_frames() : capacity;
    return std::min({lane->AwaitDemand(mixer.AheadFrames()), block, capacity});
  });
  Export(writer, "nextFrame", [lane](Call) { return static_cast<int32_t>(lane->NextFrame()); });
  Export(writer, "write", [lane, buffers](Call call) {
    const Samples left = SamplesOf(buffers->first.Value()), right = SamplesOf(buffers->second.Value());
    const int most = std::min<size_t>({left.length, right.length, Lane::kCapacityFrames});
    lane->Write(left.data, right.data, Integer(call, 0, 0, most));
    return !lane->faded();
  });
  Export(writer, "fadeOut", [lane](Call call) { lane->FadeOut(std::max(1, Integer(call, 0))); });
  lane->Open(gain);
  return writer;
}

Napi::Object MixerStatus(Call call) {
  const Mixer& mixer = Mixer::Shared();
  Napi::Object status = Napi::Object::New(call.Env());
  status.Set("frames", static_cast<double>(mixer.clock.frames()));
  status.Set("periodFrames", mixer.clock.period_frames());
  status.Set("lateBlocks", mixer.late_blocks.load());
  status.Set("deviceUnderflows", mixer.device_underflows.load());
  status.Set("tapLostFrames", mixer.tap_lost_frames.load());
  return status;
}

uint32_t ReadTap(Call call) {
  auto& tap = Mixer::Shared().tap;
  const Samples left = SamplesOf(call[0]), right = SamplesOf(call[1]);
  const uint32_t count = std::min<size_t>({tap.Size(), left.length, right.length});
  for (uint32_t i = 0; i < count; i++) {
    left.data[i] = tap.Peek(i).left;
    right.data[i] = tap.Peek(i).right;
  }
  tap.Consume(count);
  return count;
}

// Unlike a callback, the caller has buffers of its own and can give a late worker a moment.
void Pull(Call call) {
  Mixer& mixer = Mixer::Shared();
  const Samples output = SamplesOf(call[0]);
  const int channels = Integer(call, 1, 1, 2);
  const uint32_t count = static_cast<uint32_t>(output.length / channels);
  const double deadline_seconds = MonotonicSeconds() + Number(call, 2, 0, kMaxSeconds);
  while (!mixer.CanSupply(count) && MonotonicSeconds() < deadline_seconds) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  mixer.Pull(output.data, count, channels, false);
}

void ExportMixer(Napi::Object exports) {
  Export(exports, "configure", [](Call call) {
    Mixer::Shared().Configure(Number(call, 0, 1, kMaxRateHertz), Integer(call, 1, 0, kMaxBlockFrames),
                              Integer(call, 2, 2, kMaxBufferBlocks), Flag(call, 3));
  });
  Export(exports, "status", MixerStatus);
  Export(exports, "frameNow", [](Call) { return Mixer::Shared().clock.FrameAt(MonotonicSeconds()); });
  Export(exports, "latencyFrames", [](Call) { return Mixer::Shared().LatencyFrames(); });
  Export(exports, "fadeOut", [](Call call) { Mixer::Shared().FadeOut(Number(call, 0, 0, kMaxSeconds)); });
  Export(exports, "setTap", [](Call call) { Mixer::Shared().tapping = Flag(call, 0); });
  Export(exports, "readTap", ReadTap);
  Export(exports, "pull", Pull);
  Export(exports, "openLane", OpenLane);
  Export(exports, "closeLane", [](Call call) { LaneOf(call).Close(); });
  Export(exports, "busySeconds", [](Call call) { return LaneOf(call).busy_seconds(); });
  Export(exports, "raisePriority", [](Call) {
    const Mixer& mixer = Mixer::Shared();
    const double period_seconds = mixer.AheadFrames() / mixer.clock.sample_rate_hertz();
    return RaiseWorkerPriority(mixer.callback_priority, period_seconds);
  });
  exports.Set("laneCount", Mixer::kLaneCount);
}

}  // namespace
}  // namespace tautline
