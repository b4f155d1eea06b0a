#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <string>

namespace tautline {

// What the user has chosen to hear, and the sound that Node has resolved it to.
// The sound is the whole preset and tuning as text, which only plugin/node/sound.ts reads.
class Choices {
 public:
  enum Menu { kPresetMenu, kTuningMenu, kMenuCount };

  struct Snapshot {
    uint32_t revision = 0;
    uint32_t restores = 0;
    int slots[kMenuCount] = {};
    double sampleRateHertz = 0;
    // The fields of a request: the last sound, and what has been chosen since.
    std::map<std::string, std::string> fields;
  };

  // Any thread, the audio thread included.
  void chooseSlot(Menu menu, int slot);
  int slot(Menu menu) const { return slots_[menu]; }
  // Rises whenever a new engine is needed.
  uint32_t revision() const { return revision_; }
  void demandEngine() { revision_++; }

  // An engine for a bounce is not warmed up, so playing again takes a new one.
  void setOffline(bool offline);
  bool isOffline() const { return offline_; }

  // The rest lock, so they are not for the audio thread.
  void chooseFile(const std::string& key, const std::string& path);
  void setSampleRate(double hertz);
  std::string save() const;
  void restore(const std::string& saved);
  Snapshot snapshot();
  // Records what `asked` led to.
  void resolve(const Snapshot& asked, const std::string& sound);

 private:
  std::string saveLocked() const;

  std::atomic<int> slots_[kMenuCount] = {};
  std::atomic<uint32_t> revision_{1};
  std::atomic<bool> offline_{false};
  std::atomic<bool> skippedWarmUp_{false};
  mutable std::mutex mutex_;
  // Where the menus stood when `sound_` was made. Until one moves, no file is read again.
  int resolvedSlots_[kMenuCount] = {};
  std::string sound_;
  std::map<std::string, std::string> files_;
  uint32_t restores_ = 0;
  double sampleRateHertz_ = 0;
};

}  // namespace tautline
