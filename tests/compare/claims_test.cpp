#include "periastron/compare/claims.hpp"

#include <map>
#include <set>
#include <string>

#include "support/catch.hpp"

TEST_CASE("The paper's claims, recomputed", "[compare]") {
  // To the digits that `periastron paper` prints.
  const std::map<std::string, double> expected = {{"pn-equal-masses", 0.763},
                                                  {"pn-mass-ratio", 2.18},
                                                  {"pn-below", 0.135},
                                                  {"pn-shortfall", 5.43},
                                                  {"pn-rms", 2.47},
                                                  {"pn-worst", 10.3},
                                                  {"alpha", 17},
                                                  {"beta", 11},
                                                  {"gamma-one-spin", 0.172},
                                                  {"gamma-all", 1.79},
                                                  {"ns-share", 86.9},
                                                  {"ns-scatter", 0.104},
                                                  {"ns-closest", 8.41},
                                                  {"ns-widest", 19.1},
                                                  {"ns-refit", 0.174},
                                                  {"ns-least-excess", 0.0122},
                                                  {"ns-most-excess", 0.0583},
                                                  {"gsf-fit", 0.00252},
                                                  {"ns-tracks", 2.24},
                                                  {"ns-within-errors", 1.29},
                                                  {"pn-overshoots", 4.29},
                                                  {"down-share", 86.2},
                                                  {"down-scatter", 0.161},
                                                  {"down-closest", 9.17},
                                                  {"down-widest", 18.8},
                                                  {"down-refit", 0.494},
                                                  {"fits-agree", 4.75},
                                                  {"gsf-doubles", 1.92},
                                                  {"gsf-prediction", 9.27},
                                                  {"expansion-twins", 0.832},
                                                  {"expansion-wins", 5.25}};
  const std::set<std::string> too_strong = {"pn-shortfall", "pn-worst",   "gamma-all",  "ns-within-errors",
                                            "down-share",   "fits-agree", "gsf-doubles"};

  const auto claims = periastron::paper_claims();
  CHECK(claims.size() ==
        expected.size() + 4);  // gamma and the three of the windows are held by their limits.
  for (const periastron::Claim& claim : claims) {
    CAPTURE(claim.id, claim.value);
    CHECK(claim.holds() == (too_strong.count(claim.id) == 0));
    if (expected.count(claim.id) > 0) CHECK_THAT(claim.value, WithinRel(expected.at(claim.id), 0.005));
  }
}
