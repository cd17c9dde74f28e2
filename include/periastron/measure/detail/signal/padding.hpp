// Where the inspiral lies in a series that is padded, tapered, or wrapped round by an inverse FFT.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "periastron/measure/detail/signal/thinning.hpp"

namespace periastron::detail {

namespace padding_rule {
/// The phase is cut into sectors of this angle. It turns like an orbit's in so many sectors in a row, with no
/// long step and none backwards: noise does that once in 1e7 samples.
inline constexpr double sector = two_pi / 8;
inline constexpr std::size_t least_sectors = 6;
/// The rate of so many sectors is that of their fourth fastest. Three orbits hold a periastron, so
/// eccentricity changes it by a factor of 1.7 at most, and a glitch not at all.
inline constexpr std::size_t compared_sectors = 24;
inline constexpr std::size_t rank = 3;
/// An inspiral's rate never falls by this factor. Where it does, another stretch begins.
inline constexpr double fall = 2;
/// The phase stands still in a sector that takes this many times as long as each of those after it.
inline constexpr double stall = 16;
/// Less padding than this share of the time is left to the search for junk radiation.
inline constexpr double harmless_share = 0.2;
/// A wave is tapered where its amplitude is below this share of what the next two orbits imply. It grows no
/// faster than the third power of the frequency: Psi4's grows as the power 8/3.
inline constexpr double taper = 0.6;
inline constexpr double steepest_growth = 3;
}  // namespace padding_rule

struct Sector {
  double from, to, omega;
};

/// The sectors in which the phase turns like an orbit's.
inline std::vector<Sector> turning_sectors(const RawOrbit& raw) {
  std::vector<Sector> sectors;
  std::size_t row = 0;  // How many of the last ones follow each other.
  const auto end_row = [&] {
    if (row < padding_rule::least_sectors) sectors.resize(sectors.size() - row);
    row = 0;
  };
  for (std::size_t i = 1, first = 0; i < raw.t.size(); ++i) {
    const double angle = raw.phase[i] - raw.phase[first];
    if (is_break(raw, i) || angle < -node_spacing || raw.phase[i] < raw.phase[i - 1] - node_spacing / 2) {
      end_row();
      first = i;
    } else if (angle > padding_rule::sector) {
      sectors.push_back({raw.t[first], raw.t[i], angle / (raw.t[i] - raw.t[first])});
      ++row;
      first = i;
    }
  }
  end_row();
  return sectors;
}

/// The longest row of sectors in which the phase neither stands still nor drops to a far lower rate. Only
/// those from a time on count towards its length.
inline IndexRange longest_rise(const std::vector<Sector>& sectors, double from) {
  using namespace padding_rule;
  const auto rate = [&](IndexRange range, std::size_t place) {
    std::vector<double> rates;
    for (std::size_t j = range.begin; j < range.end; ++j) rates.push_back(sectors[j].omega);
    std::sort(rates.rbegin(), rates.rend());
    return rates[place];
  };
  const auto first = static_cast<std::size_t>(
      std::find_if(sectors.begin(), sectors.end(), [&](const Sector& sector) { return sector.to > from; }) -
      sectors.begin());
  const auto length = [&](IndexRange range) {
    return std::max(range.end, first) - std::max(range.begin, first);
  };
  IndexRange longest, row;
  for (std::size_t j = 0; j <= sectors.size(); row.end = ++j) {
    std::size_t next = j < sectors.size() ? 0 : j + 1;  // Where a new row begins.
    // Nearly every sector has one about as fast an orbit later.
    if (const IndexRange after{j + 1, j + 1 + compared_sectors};
        after.end <= sectors.size() && std::abs(sectors[j].omega / sectors[j + 8].omega - 1) > 0.4) {
      const IndexRange before{std::max(row.begin + compared_sectors, j + 1) - compared_sectors, j + 1};
      const double later = fall * rate(after, rank);
      if (stall * sectors[j].omega < rate(after, compared_sectors - 1) ||
          (before.size() > rank && rate(before, rank) > later && sectors[j + 1].omega < later &&
           sectors[j + 2].omega < later && sectors[j].omega > later))
        next = j + 1;
    }
    if (next == 0) continue;
    if (length(row) > length(longest)) longest = row;
    row.begin = next;
  }
  return longest;
}

/// Keeps only the inspiral, if much else is in the series, and says what that was.
inline void drop_padding(RawOrbit& raw, double asked_from, Diagnostics& diagnostics) {
  const std::vector<Sector> sectors = turning_sectors(raw);
  const IndexRange kept = longest_rise(sectors, asked_from);
  if (kept.size() < 2 * padding_rule::least_sectors) return;
  const Sector &first = sectors[kept.begin], &last = sectors[kept.end - 1];
  const double harmless = padding_rule::harmless_share * (raw.t.back() - raw.t.front());
  const auto leaves_out = [&](double from, double to, std::size_t turning) {
    const double orbits = static_cast<double>(turning) * padding_rule::sector / two_pi;
    if (orbits < 1 && to - from < harmless) return false;
    if (to <= asked_from) return true;
    diagnostics.note(
        Code::padding,
        "Left out from t = " + to_text(from) + " to " + to_text(to) + ": " +
            (orbits < 1
                 ? "the phase does not turn steadily there, as in padding, in noise, after a merger, or "
                   "where the samples are too few."
                 : "about " + to_text(orbits, 2) +
                       " orbits that do not join the longest stretch: junk, or a series "
                       "that an inverse FFT has wrapped round."),
        {{"t_from", from}, {"t_to", to}, {"orbits", orbits}});
    return true;
  };
  const double from = leaves_out(raw.t.front(), first.from, kept.begin) ? first.from : -HUGE_VAL;
  const double to = leaves_out(last.to, raw.t.back(), sectors.size() - kept.end) ? last.to : HUGE_VAL;
  if (from > -HUGE_VAL || to < HUGE_VAL) keep_between(raw, from, to);
}

/// The time at which a wave that is faded in has reached its full amplitude.
inline double end_of_taper(const std::vector<Node>& nodes) {
  struct Block {
    double t, omega, least, most;
  };
  // Two orbits each, over the first half of the run.
  std::vector<Block> blocks;
  const auto amplitude = [](const Node& node) { return std::exp(node.log_mode.real()); };
  for (std::size_t first = 0, i = 0; i < nodes.size() / 2; first = i) {
    Block block{nodes[first].t, 0, HUGE_VAL, 0};
    for (; i + 1 < nodes.size() && nodes[i].phase < nodes[first].phase + 2 * two_pi; ++i) {
      block.omega = std::max(block.omega, nodes[i].omega);
      block.least = std::min(block.least, amplitude(nodes[i]));
      block.most = std::max(block.most, amplitude(nodes[i]));
    }
    blocks.push_back(block);
  }
  for (std::size_t j = blocks.size(); j-- > 1;) {
    const Block &early = blocks[j - 1], &late = blocks[j];
    const double share = padding_rule::taper *
                         std::pow(std::min(early.omega / late.omega, 1.0), padding_rule::steepest_growth);
    if (early.most < share * late.most) return late.t;
    // A shorter taper shows in the least amplitude, unless apastron sets that.
    if (j > 1 || late.least < padding_rule::taper * late.most) continue;
    for (std::size_t i = 0; nodes[i].t < late.t; ++i) {
      if (amplitude(nodes[i]) > share * late.least) return nodes[i].t;
    }
  }
  return -HUGE_VAL;
}

/// Why half the phase of a wave is not that of an orbit, if it is real-valued or hardly turns.
inline std::optional<std::string> wave_without_phase(const RawOrbit& raw, double mass) {
  constexpr double ringdown_time = 300;  // In m. The wave of a head-on collision is real too, but no longer.
  constexpr double rounding = 1e-5;
  std::size_t still = 0;
  std::vector<double> zeros;
  for (std::size_t i = 1; i < raw.t.size(); ++i) {
    const double step = std::abs(raw.phase[i] - raw.phase[i - 1]);
    if (step < rounding) ++still;
    if (std::abs(step - two_pi / 4) < rounding) zeros.push_back(raw.t[i]);
  }
  if (zeros.size() > 4 && still + zeros.size() > 9 * raw.t.size() / 10 &&
      zeros.back() - zeros.front() > ringdown_time * mass) {
    return "The wave is real-valued, so it has no phase to follow. It looks like one polarisation: give the "
           "complex (2,2) mode.";
  }
  const auto [least, most] = std::minmax_element(raw.phase.begin(), raw.phase.end());
  const double duration = raw.t.back() - raw.t.front();
  if (duration > ringdown_time * mass && *most - *least < two_pi / 2 &&
      std::abs(usual_rate(raw.t, raw.phase)) < std::min(two_pi / 10 / duration, 5e-5 / mass)) {
    return "The wave's phase hardly turns, as that of a mode in a co-orbital or co-rotating frame: give the "
           "(2,2) mode in an inertial frame. If it is in one, the collision is head-on.";
  }
  return std::nullopt;
}

}  // namespace periastron::detail
