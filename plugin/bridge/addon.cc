// The Node end of the shared memory. See plugin/node/lane.ts for its JavaScript face.
#include <napi.h>

#include "system.h"

namespace tautline {
namespace {

// How soon an engine that missed the wake-up sees that its lane was taken away.
constexpr double kOwnerCheckSeconds = 1;

class LaneServer {
 public:
  LaneServer(Lane& lane, uint32_t generation) : lane_(lane), generation_(generation), seen_(lane.answered) {}

  // Answers the block before, and waits for another. False once the lane is no longer this engine's.
  bool next() {
    if (lane_.owner != generation_) return false;
    lane_.answered = seen_;
    os::wake(lane_.answered);
    while (lane_.requested == seen_ && lane_.owner == generation_) {
      os::waitWhile(lane_.requested, seen_, kOwnerCheckSeconds);
    }
    seen_ = lane_.requested;
    const bool owned = lane_.owner == generation_;
    // The host's audio thread waits for this one, so anything less would be a priority inversion.
    const int priority = owned ? lane_.priority : 0;
    if (priority != priority_) os::setThreadPriority(priority);
    priority_ = priority;
    return owned;
  }

 private:
  Lane& lane_;
  const uint32_t generation_;
  uint32_t seen_;
  int priority_ = 0;
};

template <typename Element, size_t length>
Napi::Value view(Napi::ArrayBuffer buffer, Element (&array)[length]) {
  const size_t offset = reinterpret_cast<char*>(array) - static_cast<char*>(buffer.Data());
  return Napi::TypedArrayOf<Element>::New(buffer.Env(), length, buffer, offset);
}

Napi::Value openLane(const Napi::CallbackInfo& call) {
  const Napi::Env env = call.Env();
  const uint32_t index = call[0].As<Napi::Number>();
  const uint32_t generation = call[1].As<Napi::Number>();
  SharedMemory* memory = index < kLaneCount ? os::mapMemory(kMemoryDescriptor) : nullptr;
  if (!memory) throw Napi::Error::New(env, "cannot map the plugin's memory");
  const auto buffer = Napi::ArrayBuffer::New(env, memory, sizeof *memory, [](Napi::Env, void* mapped) {
    os::unmapMemory(static_cast<SharedMemory*>(mapped));
  });
  Lane& lane = memory->lanes[index];
  Napi::Object result = Napi::Object::New(env);
  result["header"] = view(buffer, lane.header);
  result["settings"] = view(buffer, lane.settings);
  result["left"] = view(buffer, lane.audio[0]);
  result["right"] = view(buffer, lane.audio[1]);
  result["tailLeft"] = view(buffer, lane.tail[0]);
  result["tailRight"] = view(buffer, lane.tail[1]);
  result["events"] = view(buffer, lane.events);
  result["engineState"] = view(buffer, memory->engineState);
  result["appliedSettings"] = view(buffer, memory->appliedSettings);
  const auto server = std::make_shared<LaneServer>(lane, generation);
  result["next"] = Napi::Function::New(env, [server](const Napi::CallbackInfo& call) {
    return Napi::Boolean::New(call.Env(), server->next());
  });
  return result;
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["protocolVersion"] = kProtocolVersion;
  exports["controlDescriptor"] = kControlDescriptor;
  exports["openLane"] = Napi::Function::New(env, openLane);
  exports["dieWithParent"] = Napi::Function::New(env, [](const Napi::CallbackInfo&) { os::dieWithParent(); });
  return exports;
}

}  // namespace

NODE_API_MODULE(tautline_bridge, initialise)

}  // namespace tautline
