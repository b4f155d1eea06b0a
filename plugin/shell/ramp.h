#pragma once

#include <algorithm>

namespace tautline {

// A gain that moves in a straight line and lands exactly on its target.
class Ramp {
 public:
  void jump(float value) {
    value_ = target_ = value;
    framesLeft_ = 0;
  }

  void aim(float target, double frames) {
    if (target == target_) return;
    target_ = target;
    framesLeft_ = std::max(1, static_cast<int>(frames));
    step_ = (target_ - value_) / framesLeft_;
  }

  float next() {
    if (framesLeft_ > 0) value_ = target_ - step_ * --framesLeft_;
    return value_;
  }

  float value() const { return value_; }

 private:
  float value_ = 0;
  float target_ = 0;
  float step_ = 0;
  int framesLeft_ = 0;
};

}  // namespace tautline
