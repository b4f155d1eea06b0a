#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "jack-abi.h"
#include "ring.h"

namespace tautline {

// A JACK client with MIDI inputs only. JACK merges all that reaches one port, so each source gets an input
// of its own; that tells whose notes to release when one goes. Main thread only, except where noted.
class JackMidi {
 public:
  static constexpr int kMaxInputs = 64;

  struct Message {
    int input;
    double frame;
    std::vector<uint8_t> bytes;
  };

  static JackMidi& Shared();

  // Asks the server through a client of its own. Returns 0 where none runs.
  static uint32_t ServerPeriodFrames();

  // Opens input 0. `wake` is called from JACK's threads, and must not block, when there is news.
  // Returns false where no server runs.
  bool Open(void (*wake)());
  void Close();
  bool alive() const { return client_ && !server_gone_; }
  int servers_lost() const { return servers_lost_; }
  bool TakeGraphChange() { return graph_changed_.exchange(false); }
  std::optional<Message> TakeMessage();

  std::vector<std::string> Sources(bool physical_only) const;
  std::vector<std::string> Connections(int input) const;
  std::string InputName(int input) const;
  // Registers the input on its first use.
  bool Connect(const std::string& source, int input);
  void Disconnect(int input);

  // Audio callback, when it runs on JACK too: called with the next frame that the device takes.
  void AlignCycle(int64_t device_frame);

 private:
  struct Header {
    double frame;
    uint32_t size;
    int input;
  };

  JackMidi() {}
  jack::Port* Input(int input) const;
  jack::Port* Register(int input);
  std::vector<std::string> TakeNames(const char** names) const;
  void NoteGraphChange();
  void Process(uint32_t frames);
  double CycleDeviceFrame() const;

  std::optional<jack::Api> api_;
  jack::Client* client_ = nullptr;
  void (*wake_)() = nullptr;
  std::atomic<jack::Port*> inputs_[kMaxInputs] = {};
  std::atomic<bool> server_gone_{false};
  std::atomic<int> servers_lost_{0};
  std::atomic<bool> graph_changed_{false};
  // Close waits for `aligning_` after clearing `may_align_`, so the callback never uses a closed client.
  std::atomic<bool> may_align_{false};
  std::atomic<int> aligning_{0};
  std::atomic<bool> aligned_{false};
  // The device's frame minus JACK's, modulo 2^32.
  std::atomic<uint32_t> skew_frames_{0};
  uint32_t aligned_cycle_ = 0;
  Ring<Header, 16384> headers_;
  Ring<uint8_t, 131072> bytes_;
};

}  // namespace tautline
