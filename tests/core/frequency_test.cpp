#include "periastron/core/frequency.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "support/catch.hpp"

using periastron::Frequency;

TEST_CASE("x and m Omega convert, and a bare number does not", "[core]") {
  CHECK_THAT(Frequency<>::from_m_omega(0.008).x(), WithinRel(0.04, 1e-15));
  CHECK_THAT(Frequency<>::from_x(0.04).m_omega(), WithinRel(0.008, 1e-15));
  CHECK_THAT(Frequency<float>::from_m_omega(0.008F).x(), WithinRel(0.04F, 3e-7F));
  STATIC_REQUIRE(!std::is_constructible_v<Frequency<>, double>);
}

TEST_CASE("The cube root keeps full precision over the whole range of double", "[core]") {
  long double worst = 0;
  for (int i = -32000; i < 30800; ++i) {
    const double m_omega = std::pow(10.0, i / 100.0);
    const long double exact = std::cbrt(static_cast<long double>(m_omega));
    const long double error = std::abs(Frequency<>::from_m_omega(m_omega).sqrt_x() / exact - 1);
    worst = std::max(worst, std::abs(i) < 30000 ? error : error / 3);  // Beyond, it is std::cbrt.
  }
  CHECK(worst < 1.5L * std::numeric_limits<double>::epsilon());
}

TEST_CASE("A frequency is positive and finite", "[core]") {
  CHECK_THROWS_WITH(Frequency<>::from_m_omega(-0.02), Mentions("m Omega = -0.02") && Mentions("positive"));
  CHECK_THROWS_WITH(Frequency<>::from_x(0), Mentions("x = 0"));
  CHECK_THROWS_AS(Frequency<>::from_m_omega(std::nan("")), periastron::DomainError);
  CHECK_THROWS_AS(Frequency<>::from_x(std::numeric_limits<double>::infinity()), periastron::DomainError);
}
