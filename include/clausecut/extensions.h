#pragma once

namespace clausecut {

/// A researcher's separators and observers.
struct Extensions {};

}  // namespace clausecut
