#pragma once

#include <algorithm>

#include "periastron/core/detail/config.hpp"
#include "periastron/measure/stored.hpp"

namespace periastron {

PERIASTRON_INLINE std::vector<Measurement> report_by_binary(const std::vector<Analysis>& analyses,
                                                            const std::vector<Frequency<>>& at) {
  const auto can_combine = [](const Measurement& run) {
    return run.status == Status::ok && !run.is_precessing;
  };
  std::optional<Binary<>> first;
  bool is_mixed = false;
  for (const Analysis& analysis : analyses) {
    const Measurement& run = analysis.summary;
    if (!can_combine(run) || !run.binary) continue;
    if (!first) first = run.binary;
    is_mixed = is_mixed || !same_binary(*first, *run.binary);
  }
  std::vector<std::vector<Analysis>> groups;
  for (const Analysis& analysis : analyses) {
    const Measurement& run = analysis.summary;
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const std::vector<Analysis>& members) {
      const Measurement& other = members.front().summary;
      return can_combine(run) && can_combine(other) &&
             (!is_mixed || (run.binary && other.binary && same_binary(*run.binary, *other.binary)));
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(analysis);
  }
  std::vector<Measurement> results;
  results.reserve(groups.size());
  for (const std::vector<Analysis>& group : groups) {
    const bool is_alone = !can_combine(group.front().summary);
    results.push_back(is_alone ? report(group.front(), at) : report_together(group, at));
    if (!is_alone || !group.front().summary.is_precessing) continue;
    results.back().diagnostics.warn(
        Code::not_combined,
        "The run precesses, so its K depends on the spins of each moment. It is not "
        "combined with any other, nor extrapolated to e = 0.");
    results.back() = detail::rendered(std::move(results.back()));
  }
  return results;
}

}  // namespace periastron
