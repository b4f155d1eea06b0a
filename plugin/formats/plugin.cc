// The shell as DPF sees it. Built once for each kind and format.
#include <cstring>

#include "../shell/shell.h"
#include "DistrhoPlugin.hpp"
#include "hooks.h"

namespace tautline {
namespace {

constexpr Kind kKind = TAUTLINE_EFFECT ? Kind::effect : Kind::instrument;
constexpr uint32_t kOwnParameterCount = TAUTLINE_EFFECT ? kParameterCount : kMix;

#ifdef DISTRHO_PLUGIN_TARGET_LV2
// An LV2 host announces a bounce through one more port.
constexpr bool kIsLv2 = true;
#else
constexpr bool kIsLv2 = false;
#endif

struct StateSpec {
  const char* key;
  // Null for one that the user does not see.
  const char* fileLabel;
};

// DPF restores LV2 state in this order and the others alphabetically, so the two must agree. Between
// the first key and the last, a path is only a label: the project already holds what was in the file.
constexpr StateSpec kStates[] = {
    {"begin", nullptr},
    {"keymapFile", "Keymap (.kbm)"},
    {"presetFile", "Preset file"},
    {"scaleFile", "Scale (.scl)"},
    {"sound", nullptr},
};

void setLabels(DISTRHO::Parameter& parameter, const char* const* labels, int count, bool coversRange) {
  parameter.enumValues.count = count;
  parameter.enumValues.restrictedMode = coversRange;
  parameter.enumValues.values = new DISTRHO::ParameterEnumerationValue[count];
  for (int value = 0; value < count; value++) {
    parameter.enumValues.values[value].value = value;
    parameter.enumValues.values[value].label = labels[value];
  }
}

class TautlinePlugin : public DISTRHO::Plugin {
 public:
  TautlinePlugin() : Plugin(kOwnParameterCount + kIsLv2, 0, std::size(kStates)) {}

  mutable Shell shell{kKind};

 protected:
  const char* getLabel() const override { return TAUTLINE_EFFECT ? "TautlineFX" : "Tautline"; }
  const char* getMaker() const override { return "Tautline"; }
  const char* getLicense() const override { return "MIT"; }
  int64_t getUniqueId() const override { return TAUTLINE_UNIQUE_ID; }

  const char* getDescription() const override {
    return TAUTLINE_EFFECT ? "Strings, plates and bodies set ringing by the track"
                           : "Physically modelled instruments";
  }

  uint32_t getVersion() const override {
    return d_version(kInstallation.version[0], kInstallation.version[1], kInstallation.version[2]);
  }

  void initAudioPort(bool input, uint32_t index, DISTRHO::AudioPort& port) override {
    port.groupId = DISTRHO::kPortGroupStereo;
    Plugin::initAudioPort(input, index, port);
  }

  void initParameter(uint32_t id, DISTRHO::Parameter& parameter) override {
    constexpr ParameterSpec kFreewheel{"freewheel", "Freewheel", "", Scale::toggle, 0, 1, 0};
    const ParameterSpec& spec = id < kOwnParameterCount ? kParameters[id] : kFreewheel;
    parameter.symbol = spec.symbol;
    parameter.name = spec.name;
    parameter.shortName = spec.name;
    parameter.unit = spec.unit;
    parameter.ranges = DISTRHO::ParameterRanges(spec.initial, spec.least, spec.most);
    if (id < kOwnParameterCount) {
      parameter.hints = id == kStatus ? DISTRHO::kParameterIsOutput : DISTRHO::kParameterIsAutomatable;
    }
    if (spec.scale != Scale::continuous) parameter.hints |= DISTRHO::kParameterIsInteger;
    if (spec.scale == Scale::toggle) parameter.hints |= DISTRHO::kParameterIsBoolean;

    const char* const automatic[] = {"Auto"};
    if (id == kPreset) setLabels(parameter, kInstallation.presetLabels[TAUTLINE_EFFECT], kSlotCount, true);
    if (id == kTuning) setLabels(parameter, kInstallation.tuningLabels, kSlotCount, true);
    if (id == kStatus) setLabels(parameter, kStatusLabels, std::size(kStatusLabels), true);
    if (id == kBendRange) setLabels(parameter, automatic, 1, false);
  }

  float getParameterValue(uint32_t id) const override {
    return id < kOwnParameterCount ? shell.parameter(id) : 0;
  }

  void setParameterValue(uint32_t id, float value) override {
    if (id < kOwnParameterCount) {
      shell.setParameter(id, value);
    } else if (kIsLv2) {
      shell.setOffline(value > 0);
    }
  }

  void initState(uint32_t index, DISTRHO::State& state) override {
    const StateSpec& spec = kStates[index];
    state.key = spec.key;
    state.label = spec.fileLabel ? spec.fileLabel : spec.key;
    state.hints = spec.fileLabel ? DISTRHO::kStateIsFilenamePath : DISTRHO::kStateIsOnlyForDSP;
  }

  DISTRHO::String getState(const char* key) const override {
    if (std::strcmp(key, "begin") == 0) return DISTRHO::String("1");
    if (std::strcmp(key, "sound") == 0) return DISTRHO::String(shell.saveSound().c_str());
    const std::lock_guard lock(mutex_);
    return DISTRHO::String(paths_[key].c_str());
  }

  void setState(const char* key, const char* value) override {
    if (std::strcmp(key, "begin") == 0) {
      isRestoring_ = true;
    } else if (std::strcmp(key, "sound") == 0) {
      isRestoring_ = false;
      shell.restoreSound(value);
    } else {
      const std::lock_guard lock(mutex_);
      paths_[key] = value;
      if (!isRestoring_) shell.chooseFile(key, value, getSampleRate());
    }
  }

  void activate() override { shell.activate(getSampleRate()); }

  void run(const float** inputs, float** outputs, uint32_t frames, const DISTRHO::MidiEvent* events,
           uint32_t eventCount) override {
    // The other formats' messages have come through hooks.h.
    for (uint32_t index = 0; kIsLv2 && index < eventCount; index++) {
      const DISTRHO::MidiEvent& event = events[index];
      shell.midi.add(event.frame, event.size > event.kDataSize ? event.dataExt : event.data, event.size);
    }
    shell.process(inputs, outputs, frames);
  }

 private:
  mutable std::mutex mutex_;
  mutable std::map<std::string, std::string> paths_;
  std::atomic<bool> isRestoring_{false};
};

}  // namespace

Shell& shellOf(void* plugin) {
  return static_cast<TautlinePlugin*>(static_cast<DISTRHO::Plugin*>(plugin))->shell;
}

}  // namespace tautline

START_NAMESPACE_DISTRHO
Plugin* createPlugin() { return new tautline::TautlinePlugin(); }
END_NAMESPACE_DISTRHO
