// Two JACK clients for the live soak: a keyboard, and one that does nothing but count its dropouts.
// Each line of stdin is a stint: for every message its frame, its length and three bytes. When it has been
// played, a line on stdout gives the empty client's dropouts since the first stint began.
#include <jack/jack.h>
#include <jack/midiport.h>

#include <atomic>
#include <chrono>
#include <iostream>
#include <sstream>
#include <thread>
#include <vector>

namespace {

struct Message {
  uint32_t frame, length;
  jack_midi_data_t bytes[3];
};

jack_port_t* port;
// While `playing`, these three belong to the callback.
std::vector<Message> stint;
size_t next;
uint32_t frame;
std::atomic<bool> playing{false};
std::atomic<int> dropouts{0};

int play(jack_nframes_t frames, void*) {
  void* buffer = jack_port_get_buffer(port, frames);
  jack_midi_clear_buffer(buffer);
  if (!playing) return 0;
  for (; next < stint.size() && stint[next].frame < frame + frames; next++)
    jack_midi_event_write(buffer, stint[next].frame - frame, stint[next].bytes, stint[next].length);
  frame += frames;
  playing = next < stint.size();
  return 0;
}

int idle(jack_nframes_t, void*) { return 0; }

int countDropout(void*) {
  dropouts++;
  return 0;
}

}  // namespace

int main() {
  jack_client_t* keyboard = jack_client_open("soak", JackNoStartServer, nullptr);
  jack_client_t* empty = jack_client_open("empty", JackNoStartServer, nullptr);
  if (!keyboard || !empty) return 1;
  port = jack_port_register(keyboard, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
  jack_set_process_callback(keyboard, play, nullptr);
  jack_set_process_callback(empty, idle, nullptr);
  jack_set_xrun_callback(empty, countDropout, nullptr);
  jack_activate(keyboard);
  jack_activate(empty);
  const auto pause = [] { std::this_thread::sleep_for(std::chrono::milliseconds(5)); };
  while (!jack_port_connected(port)) pause();
  std::cout << "connected" << std::endl;
  for (std::string line; std::getline(std::cin, line);) {
    if (stint.empty()) dropouts = 0;
    stint.clear();
    std::istringstream words(line);
    for (uint32_t at, length, a, b, c; words >> at >> length >> a >> b >> c;)
      stint.push_back({at, length, {uint8_t(a), uint8_t(b), uint8_t(c)}});
    next = frame = 0;
    for (playing = true; playing;) pause();
    std::cout << dropouts << std::endl;
  }
  jack_client_close(keyboard);
  jack_client_close(empty);
}
