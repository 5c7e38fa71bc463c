#pragma once

// The whole public interface.
#include "motzkin/array.hpp"
#include "motzkin/blotto.hpp"
#include "motzkin/cones.hpp"
#include "motzkin/convert.hpp"
#include "motzkin/error.hpp"
#include "motzkin/io.hpp"
#include "motzkin/sample.hpp"
#include "motzkin/solve.hpp"
#include "motzkin/table.hpp"
#include "motzkin/verify.hpp"
