#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "base/support/characters.hpp"
#include "base/support/limits.hpp"
#include "base/support/spelling.hpp"
#include "io/files/json.hpp"
#include "io/files/text.hpp"
#include "io/tuning.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

/// The library's explanation, without its own prefix and its unbounded quotation of the input.
std::string library_cause(std::string_view message) {
  if (const std::size_t dash = message.find(" - "); dash != std::string_view::npos) message.remove_prefix(dash + 3);
  return printable(message.substr(0, message.find("; last read")));
}

std::string syntax_cause(std::string_view text, std::size_t offset, const nlohmann::json::exception& error) {
  constexpr int number_overflow = 406;
  if (error.id == number_overflow) return "the number is too large for JSON";
  if (offset >= text.size()) return "the text ends too soon: a bracket, a string or a comment is still open";
  const std::string_view rest = text.substr(offset);
  const std::size_t before = text.substr(0, offset).find_last_not_of(" \t\r\n");
  if ((rest[0] == '}' || rest[0] == ']') && before != std::string_view::npos && text[before] == ',') {
    return "JSON allows no comma before " + quote(rest.substr(0, 1));
  }
  std::string cause = library_cause(error.what());
  if (cause != "invalid literal" && !cause.starts_with("invalid number") && !cause.starts_with("invalid comment")) {
    return cause;
  }
  if (rest[0] == '\'' || rest.starts_with("\u201c") || rest.starts_with("\u201d")) {
    return "a string stands in straight double quotation marks";
  }
  if (rest[0] == '#') return "a comment begins with //";
  if (rest.starts_with("\u00a0")) return "JSON allows no no-break space here";
  const std::size_t start = text.substr(0, offset).find_last_of(" \t\r\n[{,:") + 1;
  const std::size_t end = text.find_first_of(" \t\r\n]},:", start + 1);
  return quote(text.substr(start, end - start)) + " is not JSON; whatever is no plain number needs quotation marks";
}

/// Nothing, unless each item is a string of one digit.
std::optional<std::string> digits_of(const Json::Array& items) {
  std::string digits;
  for (const Json& item : items) {
    const auto* text = item.as<std::string>();
    if (text == nullptr || text->size() != 1 || !characters::is_digit((*text)[0])) return std::nullopt;
    digits += (*text)[0];
  }
  return digits;
}

/// Nothing, unless each member is a number of one digit.
std::optional<std::string> digits_of(const Json::Object& members) {
  std::string digits;
  for (const auto& member : members) {
    const auto* number = member.second.as<std::int64_t>();
    if (number == nullptr || *number < 0 || *number > 9) return std::nullopt;
    digits += static_cast<char>('0' + *number);
  }
  return digits;
}

/// Receives the events of the library's SAX parser.
class TreeBuilder {
 public:
  explicit TreeBuilder(std::string_view text) : text_(text) {}

  Json root() && { return std::move(root_); }

  bool null() { return add({}); }
  bool boolean(bool flag) { return add(flag); }
  bool number_integer(std::int64_t number) { return add(number); }
  bool number_unsigned(std::uint64_t number) {
    if (number > std::numeric_limits<std::int64_t>::max()) return add(Json::Decimal{std::to_string(number)});
    return add(static_cast<std::int64_t>(number));
  }
  bool number_float(double /*rounded*/, std::string text) {
    std::replace(text.begin(), text.end(), ',', '.');  // the lexer writes the decimal sign of the locale
    return add(Json::Decimal{std::move(text)});
  }
  bool string(std::string& text) {
    if (text.size() < tuning::least_shared_digits || !characters::is_digit(text.back())) return add(std::move(text));
    if (const auto known = long_numbers_.find(text); known != long_numbers_.end()) return add(known->second);
    const auto number = std::make_shared<Json::LongNumber>(Json::LongNumber{text});
    return add(long_numbers_[number->text] = number);
  }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }

  bool start_array(std::size_t /*size*/) { return open(Json::Array()); }
  bool end_array() {
    pack_point(std::get<Json::Array>(open_.back().value), nullptr);
    return close();
  }
  bool start_object(std::size_t /*size*/) { return open(Json::Object()); }
  bool key(std::string& name) {
    std::get<Json::Object>(open_.back().value).emplace_back(std::move(name), Json());
    return true;
  }
  bool end_object() {
    const auto& members = std::get<Json::Object>(open_.back().value);
    if (!std::ranges::equal(members, *point_keys_, {}, &Json::Object::value_type::first)) {
      std::vector<std::string_view> keys;
      keys.reserve(members.size());
      for (const auto& member : members) keys.emplace_back(member.first);
      if (is_long_point(members.size())) point_keys_ = std::make_shared<const Keys>(keys.begin(), keys.end());
      std::sort(keys.begin(), keys.end());
      if (const auto twice = std::adjacent_find(keys.begin(), keys.end()); twice != keys.end()) {
        throw InputError(innermost_place(), "the key " + quote(*twice) + " appears twice");
      }
    }
    pack_point(members, point_keys_);
    return close();
  }

  bool parse_error(std::size_t position, const std::string& /*token*/, const nlohmann::json::exception& error) {
    const std::size_t offset = std::max<std::size_t>(position, 1) - 1;
    throw InputError(text_place(text_, offset), syntax_cause(text_, offset, error));
  }

 private:
  using Keys = std::vector<std::string>;

  /// Whether the innermost container is the point of an atom, which stands in a list.
  bool is_long_point(std::size_t size) const {
    if (size < tuning::least_packed_digits || open_.size() < 3) return false;
    const auto* atom = open_.end()[-2].as<Json::Object>();
    return atom != nullptr && atom->back().first == "point" && open_.end()[-3].as<Json::Array>() != nullptr;
  }

  template <class Entries>
  void pack_point(const Entries& entries, const std::shared_ptr<const Keys>& keys) {
    if (!is_long_point(entries.size())) return;
    if (std::optional<std::string> digits = digits_of(entries))
      open_.back() = Json::Digits{keys, std::make_shared<const std::string>(*std::move(digits))};
  }

  bool add(Json json) {
    if (open_.empty()) {
      root_ = std::move(json);
    } else if (auto* array = std::get_if<Json::Array>(&open_.back().value)) {
      array->push_back(std::move(json));
    } else {
      std::get<Json::Object>(open_.back().value).back().second = std::move(json);
    }
    return true;
  }

  bool open(Json container) {
    if (std::ssize(open_) >= limits::nesting) {
      open_.resize(2);  // the whole path would fill a screen
      throw InputError(innermost_place(), fmt::format("the nesting is deeper than the limit of {}", limits::nesting));
    }
    open_.push_back(std::move(container));
    return true;
  }

  bool close() {
    Json container = std::move(open_.back());
    open_.pop_back();
    return add(std::move(container));
  }

  std::string innermost_place() const {
    std::string place;
    for (std::size_t level = 0; level + 1 < open_.size(); ++level) {
      if (const auto* array = open_[level].as<Json::Array>()) {
        place += fmt::format("[{}]", array->size());
      } else {
        place = member_place(place, std::get<Json::Object>(open_[level].value).back().first);
      }
    }
    return place;
  }

  std::string_view text_;
  std::vector<Json> open_;
  Json root_;
  std::unordered_map<std::string_view, Json::Long> long_numbers_;
  std::shared_ptr<const Keys> point_keys_ = std::make_shared<const Keys>();  // of the last long point
};

}  // namespace

Json parse_json(std::string_view text) {
  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) throw InputError("", "the text is empty");
  // The library would take a zero byte for the end, and ignore what follows.
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    throw InputError(text_place(text, zero), "JSON allows no zero byte");
  }
  TreeBuilder builder(text);
  nlohmann::json::sax_parse(text.begin(), text.end(), &builder, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  return std::move(builder).root();
}

std::string member_place(const std::string& object, std::string_view key) {
  constexpr std::size_t longest_bare_key = 40;
  return object + (object.empty() ? "" : ".") + (key.size() <= longest_bare_key ? printable(key) : quote(key));
}

}  // namespace motzkin
