#include "portaudio-output.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <thread>

#include "jack-midi.h"
#include "mixer.h"

namespace tautline {
namespace {

constexpr std::chrono::seconds kCloseTimeout{2};

void* LoadLibrary(const std::string& name) {
  void* library = dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (!library) throw std::runtime_error(dlerror());
  return library;
}

}  // namespace

PortAudioOutput::PortAudioOutput(const std::string& library_name)
    : api_(LoadLibrary(library_name)), servers_lost_before_(JackMidi::Shared().servers_lost()) {
  if (api_.set_jack_name) api_.set_jack_name("tautline");
  Check(api_.initialize());
}

void PortAudioOutput::Check(int error) const {
  if (error < 0) throw std::runtime_error(api_.error_text(error));
}

std::string PortAudioOutput::LibraryPath() const {
  Dl_info info{};
  return dladdr(reinterpret_cast<void*>(api_.initialize), &info) ? info.dli_fname : "";
}

std::vector<OutputDevice> PortAudioOutput::Devices() const {
  std::vector<OutputDevice> devices;
  for (int index = 0; index < api_.device_count(); index++) {
    const portaudio::DeviceInfo& info = *api_.device_info(index);
    if (info.max_output_channels < 1) continue;
    devices.push_back({index, info.name, api_.host_info(info.host)->name, info.max_output_channels,
                       info.sample_rate_hertz, info.low_output_latency_seconds,
                       index == api_.default_output()});
  }
  return devices;
}

double PortAudioOutput::Start(int device, double sample_rate_hertz, int block_frames, double latency_seconds,
                              bool jack) {
  const portaudio::DeviceInfo* info = closed_ ? nullptr : api_.device_info(device);
  if (!info || stream_) throw std::runtime_error("the device cannot be opened");
  const int channels = std::min(2, info->max_output_channels);
  const portaudio::StreamParameters parameters{device, channels, portaudio::kFloat32, latency_seconds,
                                               nullptr};
  std::unique_ptr<CallbackState> state(new CallbackState{channels, jack});
  if (jack) Mixer::Shared().clock.SetServerPeriod(JackMidi::ServerPeriodFrames());
  void* stream = nullptr;
  Check(api_.open(&stream, nullptr, &parameters, sample_rate_hertz, block_frames, 0, Callback, state.get()));
  const int error = api_.start(stream);
  if (error < 0) api_.close(stream);
  Check(error);
  stream_ = stream;
  state_ = state.release();
  return api_.stream_info(stream_)->output_latency_seconds;
}

int PortAudioOutput::Callback(const void*, void* output, unsigned long frames, const void*,
                              unsigned long flags, void* user) {
  CallbackState& state = *static_cast<CallbackState*>(user);
  float* samples = static_cast<float*>(output);
  if (state.disowned) {
    std::fill_n(samples, frames * state.channels, 0.0f);
    return portaudio::kContinue;
  }
  Mixer& mixer = Mixer::Shared();
  if (!state.started) mixer.callback_priority = RaiseCallbackPriority();
  state.started = true;
  if (state.jack) JackMidi::Shared().AlignCycle(mixer.clock.frames());
  mixer.Pull(samples, frames, state.channels, flags & portaudio::kOutputUnderflow);
  return portaudio::kContinue;
}

bool PortAudioOutput::Close() {
  if (!closed_) released_ = Release();
  closed_ = true;
  return released_;
}

bool PortAudioOutput::Release() {
  if (state_) state_->disowned = true;
  // PortAudio would wait ten minutes for a callback from the dead server, then use a client JACK has freed.
  if (stream_ && state_->jack && !Active()) return false;
  const bool joined_jack = api_.find_host(portaudio::kJackHost) >= 0;
  const bool server_lost = JackMidi::Shared().servers_lost() != servers_lost_before_;
  std::packaged_task<bool()> close([api = api_, stream = stream_, joined_jack, server_lost] {
    if (stream) api.close(stream);
    // PortAudio joins a running server whatever it plays on, and aborts if told to leave a dead one.
    if (joined_jack && (server_lost || JackMidi::ServerPeriodFrames() == 0)) return false;
    api.terminate();
    return true;
  });
  std::future<bool> closed = close.get_future();
  std::thread(std::move(close)).detach();
  if (closed.wait_for(kCloseTimeout) != std::future_status::ready) return false;
  delete state_;
  return closed.get();
}

}  // namespace tautline
