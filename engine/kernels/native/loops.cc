// Compiled once for each instruction set; kernels.gypi names the result.
#include "grid-motion.h"
#include "nonlinear-motion.h"
#include "retune.h"
#include "ring.h"

namespace tautline {
extern const Loops TAUTLINE_LOOPS = {TAUTLINE_NAME,  Retune,      Predict,    Step,
                                     Ring,           PredictGrid, StepGrid,   RingGrid,
                                     PredictCoupled, StepCoupled, RingCoupled};
}
