#include "number_memory.hpp"

#include <gmp.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <utility>

namespace motzkin::cli {
namespace {

/// Of addresses. Only those in use take memory, and past them malloc takes over.
constexpr std::size_t pool_bytes = std::size_t{1} << 29;

struct Word {
  Word* next;
};

struct WordPool {
  Word* first = nullptr;
  Word* end = nullptr;
  Word* unused = nullptr;
  Word* freed = nullptr;
  void (*when_exhausted)() = nullptr;
  alignas(64) std::atomic<Word*> freed_elsewhere{nullptr};  // by other threads

  bool holds(const void* memory) const { return !std::less<>()(memory, first) && std::less<>()(memory, end); }
};

constinit WordPool pool;
constinit thread_local bool owns_pool = false;

/// GMP aborts when it gets no memory, and no exception may pass through it.
void* or_give_up(void* memory) {
  if (memory == nullptr) pool.when_exhausted();
  return memory;
}

void* allocate(std::size_t size) {
  if (size <= sizeof(Word) && owns_pool) {
    if (pool.freed == nullptr && pool.freed_elsewhere.load(std::memory_order_relaxed) != nullptr)
      pool.freed = pool.freed_elsewhere.exchange(nullptr);
    if (pool.freed != nullptr) return std::exchange(pool.freed, pool.freed->next);
    if (pool.unused != pool.end) return pool.unused++;
  }
  return or_give_up(std::malloc(size));
}

void release(void* memory, std::size_t /*size*/) {
  if (!pool.holds(memory)) return std::free(memory);
  auto* word = static_cast<Word*>(memory);
  if (owns_pool) {
    word->next = std::exchange(pool.freed, word);
    return;
  }
  word->next = pool.freed_elsewhere.load();
  while (!pool.freed_elsewhere.compare_exchange_weak(word->next, word)) {
  }
}

void* reallocate(void* old, std::size_t old_size, std::size_t size) {
  if (!pool.holds(old)) return or_give_up(std::realloc(old, size));
  if (size <= sizeof(Word)) return old;
  void* memory = std::memcpy(allocate(size), old, sizeof(Word));
  release(old, old_size);
  return memory;
}

}  // namespace

void manage_number_memory(void (*when_exhausted)()) {
  pool.when_exhausted = when_exhausted;
  mp_set_memory_functions(allocate, reallocate, release);
  // Under a limit on addresses, unused ones would count too.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  void* region = mmap(nullptr, pool_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (region == MAP_FAILED) return;
  pool.first = pool.unused = static_cast<Word*>(region);
  pool.end = pool.first + pool_bytes / sizeof(Word);
  owns_pool = true;
}

}  // namespace motzkin::cli
