/// @file
/// Physical units, for the edge of a program. Inside the library G = c = 1, and the total mass is the unit.
///
/// ```cpp
/// const Mass mass = Mass::from_solar_masses(60);
/// const Frequency<> frequency = to_frequency(mass, WaveFrequency::from_hertz(20));
/// const double K_minus_1 = Best(Binary<>::from_mass_ratio(1)).K_minus_1(frequency);
/// const double rate = degrees_per_year(mass, frequency, K_minus_1);
/// ```
///
/// Masses and frequencies are those that an observer sees: a redshift is not taken out.
#pragma once

#include <optional>
#include <string>
#include "periastron/core/frequency.hpp"
#include "periastron/core/scalar.hpp"

namespace periastron {

/// The constants behind the conversions. Each is exact by definition.
namespace units {

/// In metres a second: the SI.
inline constexpr double speed_of_light = 299792458;
/// The nominal G M of the Sun in m^3/s^2: IAU 2015 Resolution B3, as quoted by Astropy.
inline constexpr double solar_mass_parameter = 1.3271244e20;
/// G M/c^3 of the Sun in seconds, about 4.9254909476e-6.
inline constexpr double solar_mass =
    solar_mass_parameter / (speed_of_light * speed_of_light * speed_of_light);
/// In seconds.
inline constexpr double day = 86400;
/// The Julian year, in seconds.
inline constexpr double year = 365.25 * day;

}  // namespace units

/// A binary's total mass. This and the next two types throw DomainError unless positive and finite.
class Mass {
 public:
  /// In nominal solar masses.
  static Mass from_solar_masses(double solar_masses) { return Mass(solar_masses); }

  double solar_masses() const { return solar_masses_; }                 ///< As given.
  double seconds() const { return solar_masses_ * units::solar_mass; }  ///< G m/c^3.

 private:
  explicit Mass(double value) : solar_masses_(value) { detail::require_positive("the mass", value); }
  double solar_masses_;
};

/// The unit of a run's times, and so of its lengths and masses.
enum class TimeUnit {
  unstated,     ///< Nothing says.
  code,         ///< The simulation's own, in which its files state the masses.
  total_mass,   ///< M.
  solar_mass,   ///< G M/c^3 of the Sun.
  second,       ///< The second.
  millisecond,  ///< A thousandth of that.
};

/// The size of a physical unit. The others have none.
constexpr std::optional<double> seconds_in(TimeUnit unit) {
  if (unit == TimeUnit::second) return 1.0;
  if (unit == TimeUnit::millisecond) return 1e-3;
  return unit == TimeUnit::solar_mass ? std::optional(units::solar_mass) : std::nullopt;
}

namespace detail {

/// Whether times in this unit mean nothing without a mass in solar masses.
constexpr bool is_clock_unit(TimeUnit unit) {
  return unit == TimeUnit::second || unit == TimeUnit::millisecond;
}

/// A mass in a run's unit, for a message: in solar masses, if that unit is a physical one.
inline std::string mass_text(double mass, TimeUnit unit, int digits) {
  const std::optional<double> seconds = seconds_in(unit);
  return seconds ? to_text(mass * *seconds / units::solar_mass, digits) + " Msun" : to_text(mass, digits);
}

}  // namespace detail

/// The mean frequency of the (2,2) wave, which is twice the orbit's.
class WaveFrequency {
 public:
  /// In cycles a second.
  static WaveFrequency from_hertz(double hertz) { return WaveFrequency(hertz); }

  double hertz() const { return hertz_; }  ///< As given.

 private:
  explicit WaveFrequency(double value) : hertz_(value) { detail::require_positive("the frequency", value); }
  double hertz_;
};

/// The time from one periastron to the next, which is the P_b of pulsar timing. It takes a model to turn it
/// into a Frequency: see Predictor::frequency_of.
class Period {
 public:
  static Period from_seconds(double seconds) { return Period(seconds); }          ///< In seconds.
  static Period from_days(double days) { return Period(days * units::day); }      ///< In days.
  static Period from_years(double years) { return Period(years * units::year); }  ///< In Julian years.

  double seconds() const { return seconds_; }  ///< In seconds.

 private:
  explicit Period(double value) : seconds_(value) { detail::require_positive("the period", value); }
  double seconds_;
};

/// m Omega = pi f G m/c^3.
inline Frequency<> to_frequency(const Mass& mass, const WaveFrequency& wave) {
  return Frequency<>::from_m_omega(detail::pi<double>() * wave.hertz() * mass.seconds());
}

/// The inverse of to_frequency.
inline WaveFrequency to_wave_frequency(const Mass& mass, const Frequency<>& frequency) {
  return WaveFrequency::from_hertz(frequency.m_omega() / (detail::pi<double>() * mass.seconds()));
}

/// 2 pi K/Omega.
inline Period to_period(const Mass& mass, const Frequency<>& frequency, double K) {
  return Period::from_seconds(2 * K / to_wave_frequency(mass, frequency).hertz());
}

/// The rate at which the periastron turns, Omega_phi - Omega_r, in degrees a Julian year.
inline double degrees_per_year(const Mass& mass, const Frequency<>& frequency, double K_minus_1) {
  return 360 * K_minus_1 * units::year / to_period(mass, frequency, 1 + K_minus_1).seconds();
}

}  // namespace periastron
