// The theory in other people's scalars. Each derivative is checked against differences in plain doubles.
#include <Eigen/Core>
#include <boost/math/differentiation/autodiff.hpp>
#include <cmath>
#include <unsupported/Eigen/AutoDiff>
#if __has_include(<ceres/jet.h>)
#include <ceres/jet.h>
#endif

#include "periastron/theory/eob.hpp"
#include "periastron/theory/expansion.hpp"
#include "periastron/theory/kerr_eccentric.hpp"
#include "periastron/theory/kerr_self_force.hpp"
#include "periastron/theory/pn_eccentric.hpp"
#include "periastron/theory/pn_pieces.hpp"
#include "periastron/theory/second_order.hpp"
#include "periastron/theory/test_spin.hpp"
#include "support/catch.hpp"

// The other tests of this program have a using-directive, so the trait must come before the type's operators.
namespace user_scalars_test {
struct Dual;
}
template <>
struct periastron::ScalarTraits<user_scalars_test::Dual> {
  using Real = double;
  static double value(const user_scalars_test::Dual& a);
};

namespace user_scalars_test {

/// The least that ScalarTraits asks for. `T{}` is not a number, so that any use of it shows.
struct Dual {
  double x = std::nan("");
  double dx = std::nan("");

  Dual() = default;
  explicit Dual(double value, double derivative = 0) : x(value), dx(derivative) {}

  Dual operator-() const { return Dual(-x, -dx); }
  Dual operator+(const Dual& b) const { return Dual(x + b.x, dx + b.dx); }
  Dual operator-(const Dual& b) const { return Dual(x - b.x, dx - b.dx); }
  Dual operator*(const Dual& b) const { return Dual(x * b.x, dx * b.x + x * b.dx); }
  Dual operator/(const Dual& b) const { return Dual(x / b.x, (dx - x / b.x * b.dx) / b.x); }
  Dual& operator+=(const Dual& b) { return *this = *this + b; }
  Dual& operator-=(const Dual& b) { return *this = *this - b; }
  Dual& operator*=(const Dual& b) { return *this = *this * b; }
  bool operator<(const Dual& b) const { return x < b.x; }
  bool operator>(const Dual& b) const { return x > b.x; }
  bool operator<=(const Dual& b) const { return x <= b.x; }
  bool operator>=(const Dual& b) const { return x >= b.x; }
  friend Dual sqrt(const Dual& a) { return Dual(std::sqrt(a.x), a.dx / (2 * std::sqrt(a.x))); }
  friend Dual log(const Dual& a) { return Dual(std::log(a.x), a.dx / a.x); }
  friend Dual cos(const Dual& a) { return Dual(std::cos(a.x), -a.dx * std::sin(a.x)); }
  friend Dual pow(const Dual& a, double n) { return Dual(std::pow(a.x, n), n * std::pow(a.x, n - 1) * a.dx); }
};

}  // namespace user_scalars_test

double periastron::ScalarTraits<user_scalars_test::Dual>::value(const user_scalars_test::Dual& a) {
  return a.x;
}

namespace user_scalars_test {

using namespace periastron;

struct Castable {
  explicit operator double() const { return 1; }
};
static_assert(std::is_same_v<ScalarTraits<Castable>::Real, double>);

/// Every formula at once. At t = 0 the masses are equal.
const auto by_mass_ratio = [](const auto& t) {
  using T = std::decay_t<decltype(t)>;
  const T chi = (1 + t) / 3;
  const auto binary = Binary<T>::from_mass_ratio(T(1 + t), chi, T((t - 1) / 2));
  const auto f = Frequency<T>::from_m_omega(T((1 + t) / 50));
  const Eob<T> eob(binary);
  return T(pn_K(binary, f) + pn_K_series(binary, f) + eob.K(f) + eob.last_stable_orbit().value().m_omega() +
           pn_K_piece(binary, f, PnPiece::cross_spin, PnOrder::pn_3) +
           pn_eccentric_K(binary, pn_circular_orbit(binary, f)) +
           expansion_K(binary, f, KerrSelfForce<T>(chi), SchwarzschildW1<T>(), RationalW1<T>::self_force()) +
           test_spin_K(Binary<T>::from_mass_ratio(T(9 + t), chi, chi), f, TestSpinOrder::quadratic) +
           second_order_K(binary, f) + SecondOrder<T>(binary).error(f) + KerrSelfForce<T>(chi).error(f) +
           kerr_frequencies(KerrOrbit<T>{t, T(10 + t), chi}).K() +
           timed_advance(TimedOrbit<T>{T(900 + t), chi, T(1), T(2), chi}).total());
};

/// nu = 1/4 - t, with equal spins, where K is smooth in nu.
const auto by_nu = [](const auto& t) {
  using T = std::decay_t<decltype(t)>;
  const T nu = T(0.25) - t;
  const auto binary = Binary<T>::from_symmetric_mass_ratio(nu, T(0.4), T(0.4));
  const auto f = Frequency<T>::from_m_omega(T(0.02));
  return T(pn_K(binary, f) + background_K(binary, f) + pn_eccentric_K(binary, pn_circular_orbit(binary, f)) +
           pn_K_piece(binary, f, PnPiece::cross_spin, PnOrder::pn_3) +
           Eob<T>(binary, EobVariant::uncalibrated).K(f) +
           Eob<T>(Binary<T>::from_symmetric_mass_ratio(nu)).K(f));
};

const auto by_spin_at_a_quarter = [](const auto& t) {
  using T = std::decay_t<decltype(t)>;
  const auto binary = Binary<T>::from_symmetric_mass_ratio(T(0.25), t, T(-0.3));
  const auto f = Frequency<T>::from_m_omega(T(0.02));
  return T(pn_K(binary, f) + Eob<T>(binary).K(f));
};

/// Eigen's expression templates take a minute to compile for the long series, so it has these short ones.
const auto short_formulae = [](const auto& t) {
  using T = std::decay_t<decltype(t)>;
  const auto f = Frequency<T>::from_m_omega(T((1 + t) / 50));
  return T(background_K(Binary<T>::from_symmetric_mass_ratio(T(T(0.25) - t), T(0.4), T(0.4)), f) +
           kerr_K(Binary<T>::from_mass_ratio(T(1 + t), t), f) + SchwarzschildW1<T>()(f));
};

template <class T, class Derivative, class... Functions>
void check_each(const T& t, const Derivative& derivative, const Functions&... functions) {
  const auto check = [&](const auto& function) {
    const double h = 1e-5;
    const T result = function(t);
    CHECK_THAT(ScalarTraits<T>::value(result), WithinRel(function(0.0), 1e-13));
    CHECK_THAT(derivative(result),
               WithinRel((4 * function(h) - 3 * function(0.0) - function(2 * h)) / (2 * h), 1e-6));
  };
  (check(functions), ...);
}

template <class T, class Derivative>
void check_derivatives(const T& t, const Derivative& derivative) {
  check_each(t, derivative, by_mass_ratio, by_nu, by_spin_at_a_quarter);
}

TEST_CASE("A plain dual number gives derivatives, at equal masses too", "[theory]") {
  check_derivatives(Dual(0, 1), [](const Dual& a) { return a.dx; });
  CHECK_THROWS_WITH(Frequency<Dual>::from_x(Dual(-2)), Mentions("x = -2"));
}

TEST_CASE("Boost's autodiff gives derivatives at equal masses", "[theory]") {
  const auto t = boost::math::differentiation::make_fvar<double, 2>(0);
  check_each(t, [](const auto& a) { return a.derivative(1); }, by_nu, by_spin_at_a_quarter);
}

TEST_CASE("Eigen's AutoDiff gives derivatives, at equal masses too", "[theory]") {
  using T = Eigen::AutoDiffScalar<Eigen::Matrix<double, 1, 1>>;
  check_each(T(0, 1, 0), [](const T& a) { return a.derivatives()[0]; }, short_formulae);
}

#if __has_include(<ceres/jet.h>)
TEST_CASE("ceres::Jet gives derivatives, at equal masses too", "[theory]") {
  check_derivatives(ceres::Jet<double, 1>(0, 0), [](const auto& a) { return a.v[0]; });
}
#endif

}  // namespace user_scalars_test
