#pragma once

namespace clausecut {

/// How the left side of a constraint compares with its bound.
enum class Relation { kAtLeast, kAtMost, kEqual };

}  // namespace clausecut
