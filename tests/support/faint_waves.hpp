// A seeded population of nearly circular waves, as rough as real ones.
#pragma once

#include <array>
#include <cstdint>

#include "support/rough_wave.hpp"
#include "support/study.hpp"

namespace support {

enum class Flaw { white, wander, offset, mixed_modes, filter, all };
inline constexpr std::array<const char*, 6> flaw_names = {
    "white noise", "a wandering offset", "an offset, a drift and memory",
    "mixed modes", "a filter",           "all at once"};

struct FaintWave {
  StudyCase study;
  Flaw flaw = Flaw::white;
  Roughness roughness;
  double cutoff = 0;  ///< Of fixed-frequency integration, if there is any.

  periastron::Run run() const {
    const periastron::Run rough = roughened(periastron::simulate(study.options), roughness);
    return cutoff > 0 ? high_passed(rough, cutoff) : rough;
  }
};

/// q from 1 to 8, spins up to 0.9, and e from 2e-5 to 1e-3.
inline FaintWave faint_wave(std::uint64_t number) {
  Draws draw(number);
  FaintWave wave;
  periastron::SimulationOptions& options = wave.study.options = usual_wave(draw.log_uniform(2e-5, 1e-3));
  const double q = draw.log_uniform(1, 8), chi1 = draw.uniform(-0.9, 0.9);
  options.binary = periastron::Binary<>::from_mass_ratio(q, chi1, draw.uniform(-0.9, 0.9));
  options.start = periastron::Frequency<>::from_m_omega(draw.uniform(0.013, 0.019));
  options.hamiltonian = static_cast<periastron::EobVariant>(draw.uniform(0, 3));
  options.step = draw.log_uniform(1, 8);

  wave.flaw = static_cast<Flaw>(number % flaw_names.size());
  const auto has = [&](Flaw flaw) { return wave.flaw == flaw || wave.flaw == Flaw::all; };
  Roughness& rough = wave.roughness;
  rough.seed = ~number;
  rough.white = draw.log_uniform(1e-7, 1e-5);
  rough.wander_time = draw.log_uniform(150, 600);
  if (has(Flaw::wander)) rough.wander = draw.log_uniform(1e-5, 3e-4);
  if (has(Flaw::wander)) rough.ripple = draw.log_uniform(1e-7, 3e-6);
  if (has(Flaw::offset)) rough.offset = draw.log_uniform(1e-4, 2e-2);
  if (has(Flaw::mixed_modes)) rough.mirror = draw.log_uniform(1e-6, 1e-3);
  if (has(Flaw::mixed_modes)) rough.drift = draw.log_uniform(1e-6, 3e-4);
  if (has(Flaw::filter)) wave.cutoff = 2 * options.start.m_omega() * draw.uniform(0.2, 0.8);
  return wave;
}

}  // namespace support
