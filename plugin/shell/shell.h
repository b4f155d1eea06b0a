#pragma once

#include "rack.h"

namespace tautline {

// One plugin instance, in no particular format.
class Shell {
 public:
  explicit Shell(Kind kind);

  // Any thread.
  float parameter(int id) const;
  void setParameter(int id, float value);
  // Whether the host says that it is bouncing.
  void setOffline(bool offline) { choices_.setOffline(offline); }
  // Silences all sound at the next block. Parameters stay.
  void reset() { resetDue_ = true; }

  // Not for the audio thread. These wait for a running engine, so that the very next block is exact.
  void activate(double sampleRateHertz);
  std::string saveSound();
  void restoreSound(const std::string& saved);
  void chooseFile(const std::string& key, const std::string& path, double sampleRateHertz);

  // Audio thread: add a block's messages to `midi`, then process it. Inputs may alias outputs.
  MidiQueue midi;
  void process(const float* const* inputs, float* const* outputs, uint32_t frames);

 private:
  void mix(const Piece& piece, const Lane* wet, float* const* outputs);

  const Kind kind_;
  std::atomic<float> parameters_[kParameterCount];
  std::atomic<bool> resetDue_{true};
  std::atomic<double> sampleRateHertz_{48000};
  Choices choices_;
  Supervisor supervisor_;
  Pace pace_;
  Rack rack_;
  Ramp dryGain_, wetGain_;
  bool wasSilent_ = true;
};

}  // namespace tautline
