#include "shell.h"

#include <cmath>

namespace tautline {
namespace {

constexpr double kSmoothingSeconds = 0.02;

}  // namespace

Shell::Shell(Kind kind) : kind_(kind), supervisor_(kind, choices_), rack_(supervisor_, midi, pace_) {
  for (int id = 0; id < kParameterCount; id++) parameters_[id] = kParameters[id].initial;
}

float Shell::parameter(int id) const {
  if (id == kPreset) return choices_.slot(Choices::kPresetMenu);
  if (id == kTuning) return choices_.slot(Choices::kTuningMenu);
  if (id == kStatus) return static_cast<float>(supervisor_.status());
  return parameters_[id];
}

void Shell::setParameter(int id, float value) {
  if (std::isnan(value)) return;
  const ParameterSpec& spec = kParameters[id];
  value = std::clamp(spec.scale == Scale::continuous ? value : std::round(value), spec.least, spec.most);
  parameters_[id] = value;
  if (id == kPreset) choices_.chooseSlot(Choices::kPresetMenu, static_cast<int>(value));
  if (id == kTuning) choices_.chooseSlot(Choices::kTuningMenu, static_cast<int>(value));
}

void Shell::activate(double sampleRateHertz) {
  sampleRateHertz_ = sampleRateHertz;
  choices_.setSampleRate(sampleRateHertz);
  supervisor_.start();
  reset();
  // A VST3 host may switch processing on from its audio thread.
  if (os::threadPriority() == 0) supervisor_.awaitSettled();
}

std::string Shell::saveSound() {
  supervisor_.awaitSettled();
  return choices_.save();
}

void Shell::restoreSound(const std::string& saved) {
  choices_.restore(saved);
  supervisor_.awaitSettled();
}

// The file is read even while the plugin is switched off, or a save would miss it.
void Shell::chooseFile(const std::string& key, const std::string& path, double sampleRateHertz) {
  choices_.setSampleRate(sampleRateHertz);
  choices_.chooseFile(key, path);
  supervisor_.start();
}

void Shell::process(const float* const* inputs, float* const* outputs, uint32_t frames) {
  if (resetDue_.exchange(false)) {
    rack_.reset(sampleRateHertz_);
    pace_.restart();
    wasSilent_ = true;
  }
  float settings[kSettingCount];
  for (int macro = 0; macro < kMacroCount; macro++) settings[macro] = parameters_[kFirstMacro + macro];
  settings[kBendRangeSetting] = parameters_[kBendRange];
  settings[kMpeSetting] = parameters_[kMpe];
  const int priority = os::threadPriority();
  pace_.beginBlock(frames / sampleRateHertz_, choices_.isOffline(), priority);

  for (uint32_t start = 0; start < frames; start += kLaneFrames) {
    const uint32_t count = std::min(kLaneFrames, frames - start);
    const Piece piece{
        kind_ == Kind::effect ? inputs : nullptr, start, count, start + count == frames, priority, settings};
    mix(piece, rack_.render(piece), outputs);
  }
  midi.finishBlock();
}

void Shell::mix(const Piece& piece, const Lane* wet, float* const* outputs) {
  const float level = std::pow(10.0f, parameters_[kLevel] / 20);
  // Without an engine, the effect passes its input on whole.
  const float share = !piece.inputs ? 1 : wet ? parameters_[kMix].load() : 0;
  // Nothing can click after silence, and a bounce must start at its own gains.
  if (wasSilent_) {
    dryGain_.jump(level * (1 - share));
    wetGain_.jump(level * share);
  }
  dryGain_.aim(level * (1 - share), kSmoothingSeconds * sampleRateHertz_);
  wetGain_.aim(level * share, kSmoothingSeconds * sampleRateHertz_);

  wasSilent_ = true;
  for (uint32_t frame = 0; frame < piece.frames; frame++) {
    const uint32_t at = piece.start + frame;
    const float dryGain = dryGain_.next();
    const float wetGain = wetGain_.next();
    const float drySamples[2] = {piece.inputs ? piece.inputs[0][at] : 0,
                                 piece.inputs ? piece.inputs[1][at] : 0};
    for (int channel = 0; channel < 2; channel++) {
      const float wetSample = wet ? wet->audio[channel][frame] : 0;
      outputs[channel][at] = dryGain * drySamples[channel] + wetGain * wetSample;
      wasSilent_ = wasSilent_ && drySamples[channel] == 0 && wetSample == 0;
    }
  }
}

}  // namespace tautline
