#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>

#include "commands.hpp"
#include "motzkin/error.hpp"
#include "number_memory.hpp"
#include "watchdog.hpp"

namespace {

using motzkin::cli::exit_bad_input;
using motzkin::cli::exit_unanswered;

int complain(int code, const char* message, const char* detail = "") {
  std::fprintf(stderr, "motzkin: %s%s\n", message, detail);
  return code;
}

int out_of_memory() {
  motzkin::cli::give_up_if_starved();
  return complain(exit_unanswered, "out of memory");
}

/// An exception that leaves a parallel loop never reaches main.
[[noreturn]] void on_terminate() {
  try {
    if (const std::exception_ptr error = std::current_exception()) std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    std::_Exit(out_of_memory());
  } catch (const std::exception& error) {
    complain(exit_unanswered, "internal error: ", error.what());
  }
  std::abort();
}

}  // namespace

int main(int argc, char** argv) {
  // A closed pipe or a full quota then fails a write, which is reported like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::set_terminate(on_terminate);
  motzkin::cli::manage_number_memory([] { std::_Exit(out_of_memory()); });
  try {
    const motzkin::cli::Arguments arguments = motzkin::cli::parse_arguments(argc, argv);
    motzkin::cli::start_watchdog(arguments, argc, argv);
    return motzkin::cli::run(arguments);
  } catch (const motzkin::InputError& error) {
    motzkin::cli::stop_watchdog();
    return complain(exit_bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return out_of_memory();
  } catch (const std::exception& error) {
    return complain(exit_unanswered, "internal error: ", error.what());
  }
}
