#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/files/json.hpp"
#include "io/tuning.hpp"

namespace motzkin {
namespace {

constexpr std::size_t line_width = 120;
constexpr std::size_t no_end = std::string::npos;

bool is_number(const Json& json) { return json.as<std::int64_t>() != nullptr || json.as<Json::Decimal>() != nullptr; }

const Json& value_of(const Json& item) { return item; }
const Json& value_of(const std::pair<std::string, Json>& member) { return member.second; }

/// Integers are the most common by far, and the quickest to spell.
bool is_small_integer(double number) {
  return std::abs(number) < tuning::largest_integer_in_full &&
         number == static_cast<double>(static_cast<std::int64_t>(number));
}

void append_string(std::string& text, std::string_view string) {
  text += '"';
  for (const char c : string) {
    if (c == '"' || c == '\\') text += '\\';
    if (static_cast<unsigned char>(c) < 0x20) {
      text += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      text += c;
    }
  }
  text += '"';
}

std::size_t digits_in(const Rational& number) {
  return mpz_sizeinbase(number.get_num_mpz_t(), 10) + mpz_sizeinbase(number.get_den_mpz_t(), 10);
}

/// Somewhat more than the length of the long parts. A text that outgrew its room would be in memory twice.
std::size_t expected_length(const Json& json) {
  constexpr std::size_t per_value = 24;
  std::size_t length = per_value;
  if (const auto* array = json.as<Json::Array>()) {
    for (const Json& item : *array) length += expected_length(item);
  } else if (const auto* object = json.as<Json::Object>()) {
    for (const auto& [key, value] : *object) length += key.size() + expected_length(value);
  } else if (const auto* record = json.as<Json::Record>()) {
    for (const std::string& key : *record->keys) length += key.size() + std::size(R"("": 0,)");
  } else if (const auto* digits = json.as<Json::Digits>()) {
    length += digits->digits->size() * std::size(R"("0",)");
  } else if (const auto* string = json.as<std::string>()) {
    length += string->size();
  } else if (const auto* number = json.as<Json::Long>()) {
    length += (*number)->number ? digits_in(*(*number)->number) : (*number)->text.size();
  }
  return length;
}

class Writer {
 public:
  std::string run(const Json& json) && {
    text_.reserve(expected_length(json));
    write(json, 0);
    text_ += '\n';
    return std::move(text_);
  }

 private:
  void write(const Json& json, std::size_t indent) {
    if (const auto* array = json.as<Json::Array>()) return write_container(*array, "[]", indent);
    if (const auto* object = json.as<Json::Object>()) return write_container(*object, "{}", indent);
    if (const auto* number = json.as<Json::Long>()) return write_long(**number);
    const std::size_t start = text_.size();
    if (write_flat(json, line_start_ + line_width)) return;
    if (const auto* record = json.as<Json::Record>()) {
      text_.resize(start);
      write_record(*record, ",", no_end);
    }
  }

  template <class Items>
  void write_container(const Items& items, std::string_view brackets, std::size_t indent) {
    const std::size_t start = text_.size();
    if (write_line(items, brackets, ", ", line_start_ + line_width)) return;
    text_.resize(start);
    if (std::all_of(items.begin(), items.end(), [](const auto& item) { return is_number(value_of(item)); })) {
      write_line(items, brackets, ",", no_end);
      return;
    }
    text_ += brackets[0];
    for (const auto& item : items) {
      if (&item != items.data()) text_ += ',';
      break_line(indent + 2);
      write_key(item);
      write(value_of(item), indent + 2);
    }
    break_line(indent);
    text_ += brackets[1];
  }

  /// Gives up, and returns false, once the text is longer than `end`.
  template <class Items>
  bool write_line(const Items& items, std::string_view brackets, std::string_view separator, std::size_t end) {
    text_ += brackets[0];
    for (const auto& item : items) {
      if (&item != items.data()) text_ += separator;
      write_key(item);
      if (!write_flat(value_of(item), end)) return false;
    }
    text_ += brackets[1];
    return text_.size() < end;
  }

  bool write_flat(const Json& json, std::size_t end) {
    if (const auto* array = json.as<Json::Array>()) return write_line(*array, "[]", ", ", end);
    if (const auto* object = json.as<Json::Object>()) return write_line(*object, "{}", ", ", end);
    if (const auto* record = json.as<Json::Record>()) return write_record(*record, ", ", end);
    if (json.as<Json::Long>() != nullptr) return false;
    if (const auto* integer = json.as<std::int64_t>()) {
      write_integer(*integer);
    } else if (const auto* digits = json.as<Json::Digits>()) {
      write_digits(*digits);
    } else if (const auto* decimal = json.as<Json::Decimal>()) {
      text_ += decimal->text;
    } else if (const auto* string = json.as<std::string>()) {
      append_string(text_, *string);
    } else if (const auto* flag = json.as<bool>()) {
      text_ += *flag ? "true" : "false";
    } else {
      text_ += "null";
    }
    return text_.size() < end;
  }

  void write_key(const Json& /*item*/) {}
  void write_key(const std::pair<std::string, Json>& member) {
    append_string(text_, member.first);
    text_ += ": ";
  }

  bool write_record(const Json::Record& record, std::string_view separator, std::size_t end) {
    if (std::exchange(spelt_for_, record.keys) != record.keys) {
      spelt_keys_.clear();
      for (const std::string& key : *record.keys) {
        append_string(spelt_keys_.emplace_back(), key);
        spelt_keys_.back() += ": ";
      }
    }
    text_ += '{';
    for (std::size_t i = 0; i < spelt_keys_.size(); ++i) {
      if (i > 0) text_ += separator;
      text_ += spelt_keys_[i];
      if (const double number = (*record.numbers)[i]; is_small_integer(number)) {
        write_integer(static_cast<std::int64_t>(number));
      } else {
        write_flat(number, no_end);
      }
      if (text_.size() >= end) return false;
    }
    text_ += '}';
    return text_.size() < end;
  }

  /// No line has room for it, so it is never taken back.
  void write_long(const Json::LongNumber& item) {
    if (!item.number) return append_string(text_, item.text);
    text_ += '"';
    write_long_integer(item.number->get_num());
    if (item.number->get_den() != 1) {
      text_ += '/';
      write_long_integer(item.number->get_den());
    }
    text_ += '"';
  }

  void write_long_integer(const mpz_class& integer) {
    const auto [known, is_new] = spelt_integers_.try_emplace(std::cref(integer), text_.size(), 0);
    auto& [start, length] = known->second;
    is_new ? text_.append(integer.get_str()) : text_.append(text_, start, length);
    if (is_new) length = text_.size() - start;
  }

  void write_digits(const Json::Digits& point) {
    text_ += point.keys ? '{' : '[';
    for (std::size_t i = 0; i < point.digits->size(); ++i) {
      if (i > 0) text_ += ',';
      if (point.keys) append_string(text_, (*point.keys)[i]);
      text_ += point.keys ? ':' : '"';
      text_ += (*point.digits)[i];
      if (!point.keys) text_ += '"';
    }
    text_ += point.keys ? '}' : ']';
  }

  void write_integer(std::int64_t integer) {
    if (integer >= 0 && integer <= 9) return text_.push_back(static_cast<char>('0' + integer));
    const fmt::format_int digits(integer);
    text_.append(digits.data(), digits.size());
  }

  void break_line(std::size_t indent) {
    text_ += '\n';
    line_start_ = text_.size();
    text_.append(indent, ' ');
  }

  std::string text_;
  std::size_t line_start_ = 0;
  const std::vector<std::string>* spelt_for_ = nullptr;
  std::vector<std::string> spelt_keys_;
  // Where each stands in the text, and its length.
  std::map<std::reference_wrapper<const mpz_class>, std::pair<std::size_t, std::size_t>, std::less<mpz_class>>
      spelt_integers_;
};

}  // namespace

Json::Json(double number) {
  if (std::isfinite(number)) value = Decimal{fmt::format("{}", number + 0.0)};  // -0 + 0 is 0
}

Json::Json(const Rational& number) {
  if (digits_in(number) < tuning::least_shared_digits) {
    value = to_string(number);
  } else {
    value = std::make_shared<LongNumber>(LongNumber{.number = number});
  }
}

Json::Json(const std::vector<Rational>& numbers) {
  const auto is_digit = [](const Rational& number) {
    return number.get_den() == 1 && sgn(number) >= 0 && number.get_num() <= 9;
  };
  if (numbers.size() < tuning::least_packed_digits || !std::ranges::all_of(numbers, is_digit)) {
    value = Array(numbers.begin(), numbers.end());
    return;
  }
  std::string digits(numbers.size(), '0');
  for (std::size_t i = 0; i < digits.size(); ++i) digits[i] = static_cast<char>('0' + numbers[i].get_num().get_si());
  value = Digits{nullptr, std::make_shared<const std::string>(std::move(digits))};
}

std::string write_json(const Json& json) { return Writer().run(json); }

}  // namespace motzkin
