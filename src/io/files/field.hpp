#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/files/json.hpp"
#include "motzkin/error.hpp"

namespace motzkin {

/// A value of a JSON tree, with the path to it. Each accessor throws an InputError that names the path when the value
/// is not of its kind. The tree must outlive its fields.
class Field {
 public:
  explicit Field(const Json& json, std::string place = "") : json_(&json), place_(std::move(place)) {}

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(place_, cause); }

  bool is_null() const { return json_->as<std::monostate>() != nullptr; }
  bool is_array() const { return json_->as<Json::Array>() != nullptr || packed(false) != nullptr; }
  bool is_object() const { return json_->as<Json::Object>() != nullptr || packed(true) != nullptr; }
  bool is_text() const { return json_->as<std::string>() != nullptr || json_->as<Json::Long>() != nullptr; }

  /// Refuses every other key.
  void allow_keys(const std::vector<std::string>& keys) const;
  bool has(std::string_view key) const;
  /// Empty when the key is absent or null.
  std::optional<Field> find(std::string_view key) const;
  Field at(std::string_view key) const;
  std::vector<std::pair<std::string, Field>> members() const;
  std::vector<Field> items() const;

  bool flag() const;
  const std::string& text() const;
  /// The position of the text among the choices.
  int choice(const std::vector<std::string>& choices) const;
  /// A number, or a string that holds one.
  Rational rational() const;
  double real() const;
  int integer() const;
  std::int64_t long_integer() const;
  std::vector<int> integers() const;
  std::vector<std::int64_t> long_integers() const;
  std::vector<double> reals() const;
  /// The members of an object that has just these keys, in this order. Empty for any other object.
  std::optional<std::vector<double>> reals_at(const std::vector<std::string>& keys) const;

  /// read(item) for each item of a list.
  template <class Read>
  auto each(Read read) const {
    std::vector<std::decay_t<std::invoke_result_t<Read, const Field&>>> values;
    if (const Json::Digits* point = packed(false)) {
      // Each of the ten digits is read once, and copied from there.
      values.reserve(point->digits->size());
      for (const char digit : *point->digits) {
        const std::size_t first = point->digits->find(digit);
        first < values.size() ? values.push_back(values[first])
                              : values.push_back(std::invoke(read, item(*point, first)));
      }
      return values;
    }
    const std::vector<Field> fields = items();
    values.reserve(fields.size());
    for (const Field& field : fields) values.push_back(std::invoke(read, field));
    return values;
  }

  /// read(value) for each member of an object.
  template <class Read>
  auto each_member(Read read) const {
    std::map<std::string, std::decay_t<std::invoke_result_t<Read, const Field&>>> values;
    for (const auto& [key, member] : members()) values.emplace(key, std::invoke(read, member));
    return values;
  }

  /// Sets the target from a member, if there is one.
  template <class Target, class Read>
  void get(std::string_view key, Target& target, Read read) const {
    if (const std::optional<Field> member = find(key)) target = std::invoke(read, *member);
  }

  /// Sets the target from a member that is a list, if there is one.
  template <class Target, class Read>
  void get_each(std::string_view key, Target& target, Read read) const {
    if (const std::optional<Field> member = find(key)) target = member->each(read);
  }

  /// Calls a parser, and places its errors here.
  template <class Parse>
  auto parsed(Parse parse, std::string_view text) const {
    try {
      return parse(text);
    } catch (const InputError& error) {
      throw error.within(place_);
    }
  }

 private:
  template <class Alternative>
  const Alternative& expect(const char* kind) const;
  Field item(const Json::Array& array, std::size_t index) const;
  /// Null unless it is packed, as an object or else as a list.
  const Json::Digits* packed(bool as_object) const;
  Field item(const Json::Digits& point, std::size_t index) const;

  const Json* json_;
  std::string place_;
};

/// Requires the member "version" to be the one that this program knows.
void require_version(const Field& object, int known);

}  // namespace motzkin
