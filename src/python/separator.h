#pragma once

#include <memory>
#include <string>

#include "clausecut/separator.h"
#include "python/convert.h"

namespace clausecut::python {

/// Calls `separate(context)`, which returns pairs of (coefficient, literal) terms and a right-hand side. Python sees
/// the input's numbers, never the search's. The caller keeps `separate` alive.
std::shared_ptr<Separator> make_separator(std::string name, nb::handle separate);

void bind_separation_context(nb::module_& module);

}  // namespace clausecut::python
