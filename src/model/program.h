#pragma once

#include "model/cnfopt.h"
#include "model/wide_sum.h"

namespace clausecut {

/// A problem as the 0/1 program that is written for other tools.
struct Program {
  /// Its weights only advise.
  CnfOpt form;
  /// Normalised, in units of 10^-`places`.
  WideSum objective;
  int places = 0;
};

}  // namespace clausecut
