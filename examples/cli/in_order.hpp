// Work on several threads, with the results taken in order.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstddef>
#include <future>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace periastron::cli {

/// Calls `make(i)` for each i below `count` on `jobs` threads, and `take(result)` on this thread, in order.
/// The threads run only a few results ahead, so memory does not grow with `count`. An exception from either
/// function stops the work and is passed on.
template <class Make, class Take>
void for_each_in_order(std::size_t count, std::size_t jobs, const Make& make, const Take& take) {
  jobs = std::min(jobs, count);
  if (jobs <= 1) {
    for (std::size_t i = 0; i < count; ++i) take(make(i));
    return;
  }

  using Result = decltype(make(count));
  std::vector<std::future<Result>> slots(8 * jobs);
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t started = 0;
  std::size_t taken = 0;

  const auto work = [&] {
    for (;;) {
      std::unique_lock lock(mutex);
      changed.wait(lock, [&] { return started == count || started < taken + slots.size(); });
      if (started == count) return;
      const std::size_t i = started++;
      std::packaged_task<Result()> task([&make, i] { return make(i); });
      slots[i % slots.size()] = task.get_future();
      lock.unlock();
      changed.notify_all();
      task();
    }
  };
  const auto next_result = [&] {
    std::unique_lock lock(mutex);
    changed.wait(lock, [&] { return started > taken; });
    std::future<Result> result = std::move(slots[taken++ % slots.size()]);
    lock.unlock();
    changed.notify_all();
    return result.get();
  };

  std::vector<std::thread> threads;
  const auto stop = [&] {
    std::unique_lock lock(mutex);
    started = count;
    lock.unlock();
    changed.notify_all();
    for (std::thread& thread : threads) thread.join();
  };
  try {
    while (threads.size() < jobs) threads.emplace_back(work);
    for (std::size_t i = 0; i < count; ++i) take(next_result());
  } catch (...) {
    stop();
    throw;
  }
  stop();
}

}  // namespace periastron::cli
