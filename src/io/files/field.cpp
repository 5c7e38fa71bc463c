#include "io/files/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/algebra/rounding.hpp"
#include "base/support/spelling.hpp"

namespace motzkin {
namespace {

std::string describe(const Json& json) {
  if (const auto* text = json.as<std::string>()) return "the string " + quote(*text);
  if (const auto* number = json.as<Json::Long>()) return "the string " + quote((*number)->text);
  if (const auto* flag = json.as<bool>()) return *flag ? "true" : "false";
  if (json.as<Json::Array>() != nullptr) return "a list";
  if (json.as<Json::Object>() != nullptr) return "an object";
  if (const auto* point = json.as<Json::Digits>()) return point->keys ? "an object" : "a list";
  return json.as<std::monostate>() != nullptr ? "null" : "a number";
}

std::string hint(std::string_view misspelt, const std::vector<std::string>& names) {
  const std::string nearest = suggestion(misspelt, names);
  return nearest.empty() ? fmt::format("; expected one of {}", fmt::join(names, ", ")) : nearest;
}

}  // namespace

template <class Alternative>
const Alternative& Field::expect(const char* kind) const {
  if (const auto* value = json_->as<Alternative>()) return *value;
  fail(fmt::format("expected {}, but found {}", kind, describe(*json_)));
}

void Field::allow_keys(const std::vector<std::string>& keys) const {
  for (const auto& member : expect<Json::Object>("an object")) {
    if (std::find(keys.begin(), keys.end(), member.first) != keys.end()) continue;
    fail("unknown key " + quote(member.first) + hint(member.first, keys));
  }
}

bool Field::has(std::string_view key) const {
  const auto& object = expect<Json::Object>("an object");
  return std::any_of(object.begin(), object.end(), [&](const auto& member) { return member.first == key; });
}

std::optional<Field> Field::find(std::string_view key) const {
  for (const auto& [name, value] : expect<Json::Object>("an object")) {
    if (name == key && value.as<std::monostate>() == nullptr) return Field(value, member_place(place_, key));
  }
  return std::nullopt;
}

Field Field::at(std::string_view key) const {
  if (std::optional<Field> member = find(key)) return *std::move(member);
  fail("the key " + quote(key) + (has(key) ? " is null" : " is missing"));
}

std::vector<std::pair<std::string, Field>> Field::members() const {
  std::vector<std::pair<std::string, Field>> fields;
  if (const Json::Digits* point = packed(true)) {
    for (const std::string& key : *point->keys) fields.emplace_back(key, item(*point, fields.size()));
    return fields;
  }
  for (const auto& [key, value] : expect<Json::Object>("an object")) {
    fields.emplace_back(key, Field(value, member_place(place_, key)));
  }
  return fields;
}

Field Field::item(const Json::Array& array, std::size_t index) const {
  return Field(array[index], fmt::format("{}[{}]", place_, index));
}

const Json::Digits* Field::packed(bool as_object) const {
  const auto* point = json_->as<Json::Digits>();
  return point != nullptr && (point->keys != nullptr) == as_object ? point : nullptr;
}

Field Field::item(const Json::Digits& point, std::size_t index) const {
  static const Json::Array numbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  static const Json::Array strings{"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"};
  const int digit = (*point.digits)[index] - '0';
  return point.keys ? Field(numbers[digit], member_place(place_, (*point.keys)[index]))
                    : Field(strings[digit], fmt::format("{}[{}]", place_, index));
}

std::vector<Field> Field::items() const {
  std::vector<Field> fields;
  if (const Json::Digits* point = packed(false)) {
    while (fields.size() < point->digits->size()) fields.push_back(item(*point, fields.size()));
    return fields;
  }
  const auto& array = expect<Json::Array>("a list");
  fields.reserve(array.size());
  for (std::size_t i = 0; i < array.size(); ++i) fields.push_back(item(array, i));
  return fields;
}

bool Field::flag() const { return expect<bool>("true or false"); }

const std::string& Field::text() const {
  const auto* number = json_->as<Json::Long>();
  return number != nullptr ? (*number)->text : expect<std::string>("a string");
}

int Field::choice(const std::vector<std::string>& choices) const {
  const auto found = std::find(choices.begin(), choices.end(), text());
  if (found == choices.end()) fail("unknown value " + quote(text()) + hint(text(), choices));
  return static_cast<int>(found - choices.begin());
}

Rational Field::rational() const {
  if (const auto* integer = json_->as<std::int64_t>()) return static_cast<long>(*integer);
  if (const auto* shared = json_->as<Json::Long>()) {
    std::optional<Rational>& number = (*shared)->number;
    return number ? *number : number.emplace(parsed(parse_rational, text()));
  }
  return parsed(parse_rational, is_text() ? text() : expect<Json::Decimal>("a number").text);
}

double Field::real() const {
  if (const auto* decimal = json_->as<Json::Decimal>()) {
    double number = 0;
    const std::string& digits = decimal->text;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec == std::errc()) return number;
  }
  const double number = to_double(rational());
  if (!std::isfinite(number)) fail("the number is too large");
  return number;
}

std::int64_t Field::long_integer() const {
  if (const auto* integer = json_->as<std::int64_t>()) return *integer;
  const Rational number = rational();
  if (!is_integer(number)) fail("expected a whole number");
  if (!number.get_num().fits_slong_p()) fail("the number is too large");
  return number.get_num().get_si();
}

int Field::integer() const {
  const std::int64_t number = long_integer();
  if (!std::in_range<int>(number)) fail("the number is too large");
  return static_cast<int>(number);
}

std::vector<int> Field::integers() const { return each(&Field::integer); }

std::vector<double> Field::reals() const { return each(&Field::real); }

std::optional<std::vector<double>> Field::reals_at(const std::vector<std::string>& keys) const {
  if (const Json::Digits* point = packed(true)) {
    if (*point->keys != keys) return std::nullopt;
    std::vector<double> numbers(keys.size());
    std::ranges::transform(*point->digits, numbers.begin(), [](char digit) { return digit - '0'; });
    return numbers;
  }
  const auto& object = expect<Json::Object>("an object");
  if (object.size() != keys.size()) return std::nullopt;
  std::vector<double> numbers(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto& [key, value] = object[i];
    if (key != keys[i]) return std::nullopt;
    const auto* plain = value.as<std::int64_t>();
    numbers[i] = plain != nullptr ? static_cast<double>(*plain) : Field(value, member_place(place_, key)).real();
  }
  return numbers;
}

// A Gram factor has millions of entries, so a path is spelt out only for an entry that needs a closer look.
std::vector<std::int64_t> Field::long_integers() const {
  const auto& array = expect<Json::Array>("a list");
  std::vector<std::int64_t> numbers(array.size());
  for (std::size_t i = 0; i < array.size(); ++i) {
    const auto* plain = array[i].as<std::int64_t>();
    numbers[i] = plain != nullptr ? *plain : item(array, i).long_integer();
  }
  return numbers;
}

void require_version(const Field& object, int known) {
  const Field version = object.at("version");
  if (version.integer() == known) return;
  version.fail(fmt::format("this program reads version {}, not {}", known, version.integer()));
}

}  // namespace motzkin
