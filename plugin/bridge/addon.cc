// The Node end of the shared memory. See plugin/node/lane.ts for its JavaScript face.
#include <napi.h>

#include "lane-server.h"

namespace tautline {
namespace {

uint32_t wholeNumber(const Napi::Value& argument, uint32_t least, uint32_t most, const std::string& what) {
  const double value = argument.As<Napi::Number>();
  if (value >= least && value <= most) return static_cast<uint32_t>(value);
  throw Napi::RangeError::New(argument.Env(), "no such " + what);
}

template <typename Element, size_t length>
Napi::Value view(Napi::ArrayBuffer buffer, Element (&array)[length]) {
  const size_t offset = reinterpret_cast<char*>(array) - static_cast<char*>(buffer.Data());
  return Napi::TypedArrayOf<Element>::New(buffer.Env(), length, buffer, offset);
}

Napi::Value openLane(const Napi::CallbackInfo& call) {
  const Napi::Env env = call.Env();
  const uint32_t index = wholeNumber(call[0], 0, kLaneCount - 1, "lane");
  const uint32_t generation = wholeNumber(call[1], 1, UINT32_MAX, "generation");
  SharedMemory* const mapped = os::mapMemory(kMemoryDescriptor);
  if (!mapped) throw Napi::Error::New(env, "cannot map the plugin's memory");
  // It stays mapped while JavaScript holds either a view or `next`.
  const std::shared_ptr<SharedMemory> memory(mapped, os::unmapMemory);
  const auto buffer = Napi::ArrayBuffer::New(env, mapped, sizeof *mapped, [memory](Napi::Env, void*) {});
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
  result["next"] = Napi::Function::New(env, [memory, server](const Napi::CallbackInfo& call) {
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
