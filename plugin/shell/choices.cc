#include "choices.h"

#include <algorithm>
#include <cstdio>

#include "installation.h"

namespace tautline {

void Choices::chooseSlot(Menu menu, int slot) {
  if (slots_[menu].exchange(slot) != slot) revision_++;
}

void Choices::setOffline(bool offline) {
  offline_ = offline;
  if (!offline && skippedWarmUp_.exchange(false)) revision_++;
}

void Choices::chooseFile(const std::string& key, const std::string& path) {
  const std::lock_guard lock(mutex_);
  files_[key] = path;
  revision_++;
}

void Choices::setSampleRate(double hertz) {
  if (hertz == sampleRateHertz_) return;
  const std::lock_guard lock(mutex_);
  sampleRateHertz_ = hertz;
  revision_++;
}

std::string Choices::save() const {
  const std::lock_guard lock(mutex_);
  return saveLocked();
}

std::string Choices::saveLocked() const {
  return std::to_string(resolvedSlots_[kPresetMenu]) + " " + std::to_string(resolvedSlots_[kTuningMenu]) +
         " " + sound_;
}

void Choices::restore(const std::string& saved) {
  const std::lock_guard lock(mutex_);
  int slots[kMenuCount] = {};
  int start = 0;
  // Text that does not begin with the slots goes to Node whole, which says what is wrong with it.
  std::sscanf(saved.c_str(), "%3d %3d %n", &slots[kPresetMenu], &slots[kTuningMenu], &start);
  bool isSame = saved == saveLocked() && files_.empty();
  for (int menu = 0; menu < kMenuCount; menu++) {
    resolvedSlots_[menu] = std::clamp(slots[menu], 0, kSlotCount - 1);
    if (slots_[menu].exchange(resolvedSlots_[menu]) != resolvedSlots_[menu]) isSame = false;
  }
  if (isSame) return;
  sound_ = saved.substr(start);
  files_.clear();
  restores_++;
  revision_++;
}

Choices::Snapshot Choices::snapshot() {
  const std::lock_guard lock(mutex_);
  Snapshot result{revision_, restores_, {slots_[kPresetMenu], slots_[kTuningMenu]}, sampleRateHertz_, files_};
  const char* const keys[kMenuCount] = {"presetSlot", "tuningSlot"};
  for (int menu = 0; menu < kMenuCount; menu++) {
    if (result.slots[menu] != resolvedSlots_[menu])
      result.fields[keys[menu]] = std::to_string(result.slots[menu]);
  }
  result.fields["sound"] = sound_;
  skippedWarmUp_ = offline_.load();
  if (skippedWarmUp_) result.fields["offline"] = "1";
  return result;
}

void Choices::resolve(const Snapshot& asked, const std::string& sound) {
  const std::lock_guard lock(mutex_);
  if (asked.restores != restores_) return;
  sound_ = sound;
  std::copy_n(asked.slots, kMenuCount, resolvedSlots_);
  for (const auto& [key, path] : asked.fields) {
    const auto file = files_.find(key);
    if (file != files_.end() && file->second == path) files_.erase(file);
  }
}

}  // namespace tautline
