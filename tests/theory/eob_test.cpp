#include "periastron/theory/eob.hpp"

#include <array>
#include <boost/math/differentiation/autodiff.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>

#include "periastron/theory/kerr.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

using namespace periastron;

TEST_CASE("The effective-one-body orbit and K are pyseobnr's", "[theory]") {
  std::ifstream file(support::data_file("seobnrv5_K.csv"));
  int rows = 0;
  for (std::string line; std::getline(file, line);) {
    if (line[0] == '#' || line[0] == 'q') continue;
    std::array<double, 8> row{};
    std::istringstream cells(line);
    for (double& cell : row) (cells >> cell).ignore();
    const auto [q, chi1, chi2, m_omega, K, r, L, K_uncalibrated] = row;
    CAPTURE(line);
    const auto binary = Binary<>::from_mass_ratio(q, chi1, chi2);
    const auto frequency = Frequency<>::from_m_omega(m_omega);
    const Eob eob(binary);
    CHECK_THAT(eob.K(frequency), WithinAbs(K, 1e-10));
    CHECK_THAT(eob.circular_orbit(frequency).separation, WithinAbs(r, 1e-9));
    CHECK_THAT(eob.circular_orbit(frequency).angular_momentum, WithinAbs(L, 1e-10));
    CHECK_THAT(Eob(binary, EobVariant::uncalibrated).K(frequency), WithinAbs(K_uncalibrated, 1e-10));
    ++rows;
  }
  CHECK(rows == 66);
}

TEST_CASE("Each Hamiltonian is Kerr's for a test mass, past the last stable orbit too", "[theory]") {
  const auto variant = GENERATE(EobVariant::calibrated, EobVariant::uncalibrated, EobVariant::three_pn);
  const double chi = GENERATE(-0.998, 0.0, 0.5, 0.998);
  const auto binary = Binary<>::from_symmetric_mass_ratio(0, chi);
  const Eob eob(binary, variant);
  const double last = eob.last_stable_orbit().value().m_omega();
  CHECK_THAT(kerr_W(binary, Frequency<>::from_m_omega(last)), WithinAbs(0, 1e-11));
  for (const double fraction : {0.01, 0.5, 0.99, 1.05}) {
    const auto frequency = Frequency<>::from_m_omega(fraction * last);
    CHECK_THAT(eob.W(frequency), WithinAbs(kerr_W(binary, frequency), 1e-11));
  }
}

TEST_CASE("The effective-one-body W departs from the post-Newtonian one at 4.5PN", "[theory]") {
  const auto binary = Binary<long double>::from_mass_ratio(2, 0.9L, -0.4L);
  const auto gap = [&](EobVariant variant, long double x) {
    const auto frequency = Frequency<long double>::from_x(x);
    return Eob(binary, variant).W_minus_1(frequency) -
           PostNewtonian<long double>(binary).W_minus_1(frequency);
  };
  const auto order = [&](EobVariant variant) {
    return static_cast<double>(std::log2(gap(variant, 2e-4L) / gap(variant, 1e-4L)));
  };
  CHECK(order(EobVariant::uncalibrated) > 4.4);
  CHECK(order(EobVariant::three_pn) > 2.9);
  CHECK(order(EobVariant::three_pn) < 3.6);
}

TEST_CASE("The effective-one-body K - 1 keeps its digits at any low frequency", "[theory]") {
  const Eob eob(Binary<>::from_mass_ratio(3, 0.7, -0.2));
  for (const double x : {1e-32, 1e-100, 1e-200}) {
    CHECK_THAT(eob.K_minus_1(Frequency<>::from_x(x)), WithinRel(3 * x, 1e-14));
  }
}

TEST_CASE("The effective-one-body root search gives a stable orbit or says that there is none", "[theory]") {
  int faults = 0;
  for (const auto variant : {EobVariant::calibrated, EobVariant::uncalibrated}) {
    for (const double q : {1.0, 1.5, 3.0, 10.0, 100.0, 1e4, 1e6}) {
      for (const double chi1 : {-0.998, -0.5, 0.0, 0.4, 0.6, 0.9, 0.998}) {
        for (const double chi2 : {-0.998, 0.0, 0.6, 0.998}) {
          CAPTURE(q, chi1, chi2);
          const Eob eob(Binary<>::from_mass_ratio(q, chi1, chi2), variant);
          const auto last = eob.last_stable_orbit();
          const double top = last ? last->m_omega() : 0.12;
          double before = 1;
          for (int i = 1; i < 40; ++i) {
            const auto frequency = Frequency<>::from_m_omega(top * i / 40);
            const double K = eob.K(frequency);
            faults += K > (frequency.m_omega() < 0.07 ? before : 0) && std::isfinite(K) ? 0 : 1;
            before = K;
          }
          if (!last) continue;
          CHECK_THAT(eob.W(*last), WithinAbs(0, 1e-10));
          CHECK(eob.W(Frequency<>::from_m_omega(1.001 * top)) < 0);
          CHECK_THROWS_WITH(eob.K(Frequency<>::from_m_omega(1.001 * top)), Mentions("no stable orbit"));
        }
      }
    }
  }
  CHECK(faults == 0);

  const Eob eob(Binary<>::from_mass_ratio(1));
  CHECK_THROWS_WITH(eob.K(Frequency<>::from_m_omega(5)),
                    Mentions("m Omega = 5") && Mentions("no stable orbit"));
  CHECK_THROWS_WITH(eob.W(Frequency<>::from_m_omega(5)), Mentions("no circular orbit"));
}

TEST_CASE("A narrow band of unstable orbits is the last stable orbit", "[theory]") {
  const Eob eob(Binary<>::from_mass_ratio(1.03224, 0.305043, 0.269918));
  const Frequency<> last = eob.last_stable_orbit().value();
  CHECK(last.m_omega() < 0.141);
  CHECK_THAT(eob.W(last), WithinAbs(0, 1e-10));
  CHECK_THROWS_WITH(eob.K(Frequency<>::from_m_omega(0.3)), Mentions("no stable orbit"));
}

TEST_CASE("The effective-one-body K works in every scalar type", "[theory]") {
  const auto K_in = [](auto m_omega) {
    using T = decltype(m_omega);
    return Eob(Binary<T>::from_mass_ratio(T(3), T(T(1) / 2), T(T(-1) / 4)))
        .K(Frequency<T>::from_m_omega(m_omega));
  };
  using Wide = boost::multiprecision::cpp_bin_float_50;
  const Wide exact = K_in(Wide(0.03125));
  CHECK_THAT(static_cast<double>(K_in(0.03125F)), WithinRel(static_cast<double>(exact), 1e-6));
  CHECK_THAT(K_in(0.03125), WithinRel(static_cast<double>(exact), 2e-15));

  const Wide last = Eob(Binary<Wide>::from_symmetric_mass_ratio(0)).last_stable_orbit().value().x();
  CHECK(static_cast<double>(abs(6 * last - 1)) < 1e-47);

  const Wide h = 1e-12;
  const Wide up = K_in(Wide(0.03125 + h));
  const Wide down = K_in(Wide(0.03125 - h));
  const auto K = K_in(boost::math::differentiation::make_fvar<double, 2>(0.03125));
  CHECK_THAT(K.derivative(1), WithinRel(static_cast<double>((up - down) / (2 * h)), 1e-12));
  CHECK_THAT(K.derivative(2), WithinRel(static_cast<double>((up + down - 2 * exact) / (h * h)), 1e-11));
}

TEST_CASE("The jet's derivatives are those of Boost's autodiff", "[theory]") {
  const auto f = [](const auto& u) { return sqrt(2.0 + u * u) / (3.0 * u - log(u)); };
  for (const double u : {1e-3, 0.1, 0.6}) {
    const detail::Jet<double> jet = f(detail::Jet<double>::scaled(u));
    const auto expected = f(boost::math::differentiation::make_fvar<double, 2>(u));
    CHECK_THAT(jet.value, WithinRel(expected.derivative(0), 1e-14));
    CHECK_THAT(jet.first, WithinRel(u * expected.derivative(1), 1e-13));
    CHECK_THAT(2 * jet.half_second, WithinRel(u * u * expected.derivative(2), 1e-13));
  }
}
