#include "jack-midi.h"

#include <algorithm>
#include <thread>

#include "mixer.h"

namespace tautline {

JackMidi& JackMidi::Shared() {
  static JackMidi* const midi = new JackMidi;
  return *midi;
}

uint32_t JackMidi::ServerPeriodFrames() {
  if (!JackLibrary()) return 0;
  const jack::Api api(JackLibrary());
  int status = 0;
  jack::Client* client = api.open("tautline-probe", jack::kNoStartServer, &status);
  if (!client) return 0;
  const uint32_t frames = api.period_frames(client);
  api.close(client);
  return frames;
}

bool JackMidi::Open(void (*wake)()) {
  Close();
  if (!JackLibrary()) return false;
  if (!api_) api_.emplace(JackLibrary());
  // PortAudio's client has the name "tautline". With this one the inputs are listed beside its outputs.
  int status = 0;
  client_ = api_->open("tautline:midi", jack::kNoStartServer, &status);
  if (!client_) return false;
  wake_ = wake;
  server_gone_ = false;
  api_->on_process(
      client_,
      [](uint32_t frames, void*) {
        Shared().Process(frames);
        return 0;
      },
      nullptr);
  api_->on_shutdown(
      client_,
      [](void*) {
        Shared().server_gone_ = true;
        Shared().servers_lost_++;
        Shared().NoteGraphChange();
      },
      nullptr);
  api_->on_registration(
      client_, [](uint32_t, int, void*) { Shared().NoteGraphChange(); }, nullptr);
  api_->on_connection(
      client_, [](uint32_t, uint32_t, int, void*) { Shared().NoteGraphChange(); }, nullptr);
  may_align_ = true;
  if (api_->activate(client_) != 0 || !Register(0)) Close();
  return client_;
}

void JackMidi::Close() {
  if (!client_) return;
  may_align_ = false;
  while (aligning_ > 0) std::this_thread::yield();
  api_->close(client_);
  client_ = nullptr;
  aligned_ = false;
  for (auto& input : inputs_) input = nullptr;
}

void JackMidi::NoteGraphChange() {
  graph_changed_ = true;
  wake_();
}

jack::Port* JackMidi::Input(int input) const {
  return alive() && input >= 0 && input < kMaxInputs ? inputs_[input].load() : nullptr;
}

jack::Port* JackMidi::Register(int input) {
  if (alive() && input >= 0 && input < kMaxInputs && !inputs_[input]) {
    const std::string name = input == 0 ? "in" : "source_" + std::to_string(input);
    inputs_[input] = api_->register_port(client_, name.c_str(), jack::kMidiType, jack::kInput, 0);
  }
  return Input(input);
}

std::vector<std::string> JackMidi::TakeNames(const char** names) const {
  std::vector<std::string> result;
  if (!names) return result;
  for (const char** name = names; *name; name++) result.emplace_back(*name);
  api_->release(names);
  return result;
}

std::vector<std::string> JackMidi::Sources(bool physical_only) const {
  const unsigned long flags = jack::kOutput | (physical_only ? jack::kPhysical : 0);
  return TakeNames(alive() ? api_->ports(client_, nullptr, jack::kMidiType, flags) : nullptr);
}

std::vector<std::string> JackMidi::Connections(int input) const {
  jack::Port* port = Input(input);
  return TakeNames(port ? api_->connections(client_, port) : nullptr);
}

std::string JackMidi::InputName(int input) const {
  jack::Port* port = Input(input);
  return port ? api_->port_name(port) : "";
}

bool JackMidi::Connect(const std::string& source, int input) {
  jack::Port* port = Register(input);
  return port && api_->connect(client_, source.c_str(), api_->port_name(port)) == 0;
}

void JackMidi::Disconnect(int input) {
  if (jack::Port* port = Input(input)) api_->disconnect(client_, port);
}

void JackMidi::AlignCycle(int64_t device_frame) {
  aligning_++;
  if (may_align_) {
    const uint32_t cycle = api_->cycle_frame(client_);
    if (cycle != aligned_cycle_) skew_frames_ = static_cast<uint32_t>(device_frame) - cycle;
    aligned_cycle_ = cycle;
    aligned_ = true;
  }
  aligning_--;
}

double JackMidi::CycleDeviceFrame() const {
  const DeviceClock& clock = Mixer::Shared().clock;
  if (!aligned_) return clock.FrameAt(MonotonicSeconds());
  // The audio client runs before, beside or after this one, so the cycle starts within its latest period.
  // That bounds the error when JACK's count jumps at a dropout and the skew has yet to follow.
  const int64_t frames = clock.frames();
  const uint32_t wrapped = api_->cycle_frame(client_) + skew_frames_;
  const int32_t distance = static_cast<int32_t>(wrapped - static_cast<uint32_t>(frames));
  return static_cast<double>(frames + std::clamp(distance, -static_cast<int32_t>(clock.period_frames()), 0));
}

void JackMidi::Process(uint32_t frames) {
  DeviceClock& clock = Mixer::Shared().clock;
  clock.SetServerPeriod(frames);
  const double cycle_frame = CycleDeviceFrame();
  const double rate_ratio = clock.sample_rate_hertz() / api_->sample_rate_hertz(client_);
  for (int input = 0; input < kMaxInputs; input++) {
    jack::Port* port = inputs_[input];
    void* buffer = port ? api_->buffer(port, frames) : nullptr;
    const uint32_t count = buffer ? api_->event_count(buffer) : 0;
    for (uint32_t index = 0; index < count; index++) {
      jack::MidiEvent event;
      // Clock, active sensing and the other system messages above 0xf0 mean nothing to the instrument.
      if (api_->event(&event, buffer, index) != 0 || event.size == 0 || event.bytes[0] > 0xf0) continue;
      if (headers_.Space() == 0 || bytes_.Space() < event.size) continue;
      const uint32_t size = static_cast<uint32_t>(event.size);
      for (uint32_t i = 0; i < size; i++) bytes_.Slot(i) = event.bytes[i];
      bytes_.Publish(size);
      headers_.Slot(0) = {cycle_frame + event.offset_frames * rate_ratio, size, input};
      headers_.Publish(1);
    }
  }
  if (headers_.Size() > 0) wake_();
}

std::optional<JackMidi::Message> JackMidi::TakeMessage() {
  if (headers_.Size() == 0) return std::nullopt;
  const Header header = headers_.Peek(0);
  Message message{header.input, header.frame, std::vector<uint8_t>(header.size)};
  for (uint32_t i = 0; i < header.size; i++) message.bytes[i] = bytes_.Peek(i);
  bytes_.Consume(header.size);
  headers_.Consume(1);
  return message;
}

}  // namespace tautline
