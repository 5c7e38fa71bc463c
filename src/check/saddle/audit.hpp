#pragma once

#include "base/support/control.hpp"
#include "motzkin/model.hpp"
#include "motzkin/result.hpp"

namespace motzkin {

/// Everything that a certificate shows about a model in polynomials and tables. Throws Refuted, and Stopped.
Result shown_by(const Model& model, const Certificate& certificate, const Control& control);

}  // namespace motzkin
