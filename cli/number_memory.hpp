#pragma once

namespace motzkin::cli {

/// Gives GMP its memory. `when_exhausted` must not return.
///
/// Most integers are one word, for which malloc takes four, and a certificate can hold millions. So the calling thread
/// takes such words from a pool.
void manage_number_memory(void (*when_exhausted)());

}  // namespace motzkin::cli
