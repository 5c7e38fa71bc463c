#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "motzkin/rational.hpp"

namespace motzkin {

/// A JSON value that keeps its numbers exactly as written, and its keys in order.
struct Json {
  /// A number that is no 64-bit integer.
  struct Decimal {
    std::string text;
  };
  /// An object of numbers, for writing only. It refers to its keys and numbers, since a result can hold millions.
  struct Record {
    const std::vector<std::string>* keys;
    const std::vector<double>* numbers;
  };
  /// A point whose many entries have one digit each, at a byte an entry. With keys it is an object of numbers, and
  /// without them a list of strings.
  struct Digits {
    std::shared_ptr<const std::vector<std::string>> keys;
    std::shared_ptr<const std::string> digits;
  };
  /// A string that may hold a fraction of thousands of digits. A result repeats these, and each takes long to spell or
  /// to reduce, so equal ones are worked on once. It has its text when it is read, and its number when it is written.
  struct LongNumber {
    std::string text;
    std::optional<Rational> number;
  };
  using Long = std::shared_ptr<LongNumber>;
  using Array = std::vector<Json>;
  using Object = std::vector<std::pair<std::string, Json>>;

  Json() = default;
  Json(bool flag) : value(flag) {}
  template <std::signed_integral Integer>
  Json(Integer number) : value(static_cast<std::int64_t>(number)) {}
  /// The shortest decimal that reads back as this double; null when it is not finite.
  Json(double number);
  /// A string, so that no JSON tool rounds it.
  Json(const Rational& number);
  Json(const char* text) : value(std::string(text)) {}
  Json(std::string text) : value(std::move(text)) {}
  Json(Decimal number) : value(std::move(number)) {}
  Json(Record record) : value(record) {}
  Json(Digits digits) : value(std::move(digits)) {}
  Json(Long number) : value(std::move(number)) {}
  Json(Array items) : value(std::move(items)) {}
  Json(Object members) : value(std::move(members)) {}
  Json(const std::vector<Rational>& numbers);
  template <class Item>
  Json(const std::vector<Item>& items) : value(Array(items.begin(), items.end())) {}
  template <class Item>
  Json(const std::optional<Item>& item) : Json(item ? Json(*item) : Json()) {}

  template <class Alternative>
  const Alternative* as() const {
    return std::get_if<Alternative>(&value);
  }

  std::variant<std::monostate, bool, std::int64_t, Decimal, std::string, Array, Object, Record, Digits, Long> value;
};

/// The array of write(item) for each item.
template <class Items, class Write>
Json json_array(const Items& items, Write write) {
  Json::Array array;
  array.reserve(items.size());
  for (const auto& item : items) array.emplace_back(write(item));
  return array;
}

/// The object with write(item) for each entry of a map.
template <class Map, class Write>
Json json_object(const Map& map, Write write) {
  Json::Object object;
  for (const auto& [name, item] : map) object.emplace_back(name, write(item));
  return object;
}

/// An object when the entries have names, else a list. Both arguments must outlive it.
inline Json json_point(const std::vector<double>& point, const std::vector<std::string>& names) {
  return names.size() == point.size() ? Json(Json::Record{&names, &point}) : Json(point);
}

/// Reads JSON with // and /* */ comments. A repeated key is an error. Throws InputError.
Json parse_json(std::string_view text);

/// Indented text with a final line end. Whatever is short, or holds only numbers, stands on one line.
std::string write_json(const Json& json);

/// The path of an object's member, as in "maximizer.variables".
std::string member_place(const std::string& object, std::string_view key);

}  // namespace motzkin
