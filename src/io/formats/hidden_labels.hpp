#pragma once

#include <string>
#include <vector>

#include "io/formats/layout.hpp"
#include "model/language/rational_array.hpp"

namespace motzkin::formats {

/// Warnings about a first row or first columns that were read as entries, but look like a header or like labels.
/// `entries` are the values of the layout's. Nothing is said about what the options state.
std::vector<std::string> hidden_label_warnings(const Source& source, const Layout& layout, const RationalArray& entries,
                                               const TableOptions& options);

}  // namespace motzkin::formats
