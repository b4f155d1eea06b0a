// A CLAP host for tests. Each line of stdin is `INSTANCE COMMAND ARGUMENTS`, runs on a thread of its own,
// and is answered by `INSTANCE RESULT`. Audio files are interleaved stereo floats.
#include <dlfcn.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>
#include <deque>
#include <fstream>
#include <iostream>
#include <map>
#include <mutex>
#include <random>
#include <sstream>
#include <thread>
#include <vector>

#include "clap/entry.h"
#include "clap/ext/audio-ports.h"
#include "clap/ext/params.h"
#include "clap/ext/state.h"
#include "clap/plugin-factory.h"

namespace {

constexpr uint32_t kLongestBlock = 8192;

struct RenderExtension {
  bool (*hasHardRealtimeRequirement)(const clap_plugin_t*);
  bool (*set)(const clap_plugin_t*, int32_t mode);
};

struct Event {
  union {
    clap_event_header_t header;
    clap_event_midi_t midi;
    clap_event_midi_sysex_t sysex;
    clap_event_param_value_t parameter;
  };
  std::vector<uint8_t> bytes;
};

clap_input_events_t listOf(std::vector<Event>& events) {
  return {&events,
          [](const clap_input_events_t* list) -> uint32_t {
            return static_cast<std::vector<Event>*>(list->ctx)->size();
          },
          [](const clap_input_events_t* list, uint32_t index) -> const clap_event_header_t* {
            Event& event = (*static_cast<std::vector<Event>*>(list->ctx))[index];
            if (event.header.type == CLAP_EVENT_MIDI_SYSEX) event.sysex.buffer = event.bytes.data();
            return &event.header;
          }};
}

const clap_output_events_t kDiscard{
    nullptr, [](const clap_output_events_t*, const clap_event_header_t*) { return true; }};
void ignore(const clap_host_t*) {}
const clap_host_t kHost{CLAP_VERSION,
                        nullptr,
                        "test",
                        "",
                        "",
                        "1",
                        [](const clap_host_t*, const char*) -> const void* { return nullptr; },
                        ignore,
                        ignore,
                        ignore};
const clap_plugin_factory_t* factory;
std::mutex hostMutex;

std::string readFile(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string restOf(std::istream& line) {
  std::string text;
  std::getline(line >> std::ws, text);
  return text;
}

class Instance {
 public:
  std::string obey(std::istream& line) {
    std::string command;
    double number = 0;
    line >> command;
    if (command == "open") {
      const std::lock_guard lock(hostMutex);
      plugin_ = factory->create_plugin(factory, &kHost, factory->get_plugin_descriptor(factory, 0)->id);
      return plugin_->init(plugin_) ? "ok" : "failed";
    } else if (command == "close") {
      plugin_->destroy(plugin_);
    } else if (command == "activate") {
      line >> sampleRateHertz_;
      plugin_->activate(plugin_, sampleRateHertz_, 1, kLongestBlock);
    } else if (command == "deactivate") {
      plugin_->deactivate(plugin_);
    } else if (command == "reset") {
      plugin_->reset(plugin_);
    } else if (command == "offline") {
      line >> number;
      extension<RenderExtension>("clap.render")->set(plugin_, number);
    } else if (command == "set") {
      std::vector<Event> events{readParameter(0, line)};
      const clap_input_events_t list = listOf(events);
      parameters()->flush(plugin_, &list, &kDiscard);
    } else if (command == "get") {
      clap_id id;
      line >> id;
      char text[256];
      parameters()->get_value(plugin_, id, &number);
      parameters()->value_to_text(plugin_, id, number, text, sizeof text);
      return text;
    } else if (command == "list") {
      return listParameters();
    } else if (command == "automate") {
      line >> number;
      queued_.push_back(readParameter(number, line));
    } else if (command == "midi") {
      while (line >> number) queued_.push_back(readMidi(number, line));
    } else if (command == "input") {
      input_ = readFile(restOf(line));
    } else if (command == "run") {
      run(line);
    } else if (command == "save") {
      return save(restOf(line)) ? "ok" : "failed";
    } else if (command == "load") {
      return load(restOf(line)) ? "ok" : "failed";
    } else {
      return "failed";
    }
    return "ok";
  }

 private:
  template <typename Extension>
  const Extension* extension(const char* id) {
    return static_cast<const Extension*>(plugin_->get_extension(plugin_, id));
  }

  const clap_plugin_params_t* parameters() { return extension<clap_plugin_params_t>(CLAP_EXT_PARAMS); }

  std::string listParameters() {
    std::ostringstream text;
    for (uint32_t index = 0; index < parameters()->count(plugin_); index++) {
      clap_param_info_t info;
      parameters()->get_info(plugin_, index, &info);
      text << info.id << ' ' << info.module << ' ' << info.min_value << ' ' << info.max_value << ' '
           << info.default_value << ';';
    }
    return text.str();
  }

  static Event readParameter(uint32_t frame, std::istream& line) {
    Event event{};
    event.parameter = {
        {sizeof event.parameter, frame, 0, CLAP_EVENT_PARAM_VALUE, 0}, 0, nullptr, -1, -1, -1, -1, 0};
    line >> event.parameter.param_id >> event.parameter.value;
    return event;
  }

  static Event readMidi(uint32_t frame, std::istream& line) {
    Event event{};
    std::string hex;
    line >> hex;
    for (size_t at = 0; at < hex.size(); at += 2)
      event.bytes.push_back(std::stoi(hex.substr(at, 2), nullptr, 16));
    if (event.bytes[0] == 0xf0) {
      event.sysex = {
          {sizeof event.sysex, frame, 0, CLAP_EVENT_MIDI_SYSEX, 0}, 0, nullptr, uint32_t(event.bytes.size())};
    } else {
      event.midi = {{sizeof event.midi, frame, 0, CLAP_EVENT_MIDI, 0}, 0, {}};
      std::copy(event.bytes.begin(), event.bytes.end(), event.midi.data);
    }
    return event;
  }

  // `FRAMES SHORTEST LONGEST PACED PATH`. It works in place, and uses up the queued events and the input.
  void run(std::istream& line) {
    uint32_t total, shortest, longest;
    bool paced;
    line >> total >> shortest >> longest >> paced;
    std::vector<float> audio(2 * total), left(longest), right(longest);
    std::memcpy(audio.data(), input_.data(), std::min(input_.size(), audio.size() * sizeof(float)));
    input_.clear();
    std::stable_sort(queued_.begin(), queued_.end(),
                     [](auto& a, auto& b) { return a.header.time < b.header.time; });
    float* channels[] = {left.data(), right.data()};
    clap_audio_buffer_t buffer{channels, nullptr, 2, 0, 0};
    const uint32_t inputCount =
        extension<clap_plugin_audio_ports_t>(CLAP_EXT_AUDIO_PORTS)->count(plugin_, true);
    for (uint32_t start = 0, frames; start < total; start += frames) {
      // Cubing makes blocks of a few frames as common as long ones.
      const double share = std::pow(std::uniform_real_distribution<>()(random_), 3);
      frames = std::min<uint32_t>(total - start, shortest + share * (longest - shortest));
      std::vector<Event> events;
      for (; !queued_.empty() && queued_.front().header.time < start + frames; queued_.pop_front()) {
        events.push_back(queued_.front());
        events.back().header.time -= start;
      }
      for (uint32_t at = 0; at < 2 * frames; at++) channels[at % 2][at / 2] = audio[2 * start + at];
      const clap_input_events_t list = listOf(events);
      const clap_process_t block{-1, frames, nullptr, &buffer, &buffer, inputCount, 1, &list, &kDiscard};
      plugin_->process(plugin_, &block);
      for (uint32_t at = 0; at < 2 * frames; at++) audio[2 * start + at] = channels[at % 2][at / 2];
      if (paced) std::this_thread::sleep_for(std::chrono::duration<double>(frames / sampleRateHertz_));
    }
    queued_.clear();
    std::ofstream(restOf(line), std::ios::binary)
        .write(reinterpret_cast<char*>(audio.data()), audio.size() * sizeof(float));
  }

  bool save(const std::string& path) {
    std::ofstream file(path, std::ios::binary);
    const clap_ostream_t stream{
        &file, [](const clap_ostream_t* self, const void* bytes, uint64_t size) -> int64_t {
          static_cast<std::ofstream*>(self->ctx)->write(static_cast<const char*>(bytes), size);
          return size;
        }};
    return extension<clap_plugin_state_t>(CLAP_EXT_STATE)->save(plugin_, &stream);
  }

  // A stream may give fewer bytes than were asked for, and this one does.
  bool load(const std::string& path) {
    std::istringstream file(readFile(path));
    const clap_istream_t stream{&file, [](const clap_istream_t* self, void* bytes, uint64_t size) -> int64_t {
                                  auto& source = *static_cast<std::istringstream*>(self->ctx);
                                  const uint64_t most = 1 + source.tellg() * 7 % 97;
                                  return source.readsome(static_cast<char*>(bytes), std::min(size, most));
                                }};
    return extension<clap_plugin_state_t>(CLAP_EXT_STATE)->load(plugin_, &stream);
  }

  const clap_plugin_t* plugin_ = nullptr;
  double sampleRateHertz_ = 0;
  std::deque<Event> queued_;
  std::string input_;
  std::mt19937 random_{1};
};

}  // namespace

int main(int, char** arguments) {
  void* library = dlopen(arguments[1], RTLD_NOW);
  if (!library) {
    std::cerr << dlerror() << '\n';
    return 1;
  }
  const auto* entry = static_cast<const clap_plugin_entry_t*>(dlsym(library, "clap_entry"));
  entry->init(arguments[1]);
  factory = static_cast<const clap_plugin_factory_t*>(entry->get_factory(CLAP_PLUGIN_FACTORY_ID));
  std::map<int, Instance> instances;
  std::map<int, std::thread> threads;
  int id;
  for (std::string text; std::cin >> id && std::getline(std::cin, text);) {
    if (threads[id].joinable()) threads[id].join();
    threads[id] = std::thread([id, text, &instance = instances[id]] {
      std::istringstream line(text);
      const std::string result = instance.obey(line);
      const std::lock_guard lock(hostMutex);
      std::cout << id << ' ' << result << std::endl;
    });
  }
  for (auto& [_, thread] : threads) thread.join();
  entry->deinit();
}
