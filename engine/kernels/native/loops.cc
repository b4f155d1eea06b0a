// Compiled once for each instruction set; kernels.gypi names the result.
#include "coast.h"
#include "grid-motion.h"
#include "mix.h"
#include "nonlinear-motion.h"
#include "paths.h"
#include "pull.h"
#include "retune.h"
#include "ring.h"

namespace tautline {
extern const Loops TAUTLINE_LOOPS = {TAUTLINE_NAME, Retune,   Predict,        Step,        Ring,
                                     PredictGrid,   StepGrid, RingGrid,       Coast,       AddMix,
                                     Pull,          Reflect,  PredictCoupled, StepCoupled, RingCoupled};
}
