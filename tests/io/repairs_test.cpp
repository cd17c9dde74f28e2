// Rows as jobs leave them: restarted, cut, repeated, out of order and rounded.

#include <algorithm>
#include <cmath>
#include <random>
#include <string>

#include "io/read_checks.hpp"

using namespace periastron;
using namespace read_checks;
using namespace support;

TEST_CASE("A restart replaces the rows that it computes again, on whatever times", "[io]") {
  const Rows rows = circle_rows(200);
  for (const double shift : {0.0, 0.2}) {
    Rows abandoned = slice(rows, 100, 130);
    for (Row& row : abandoned) row = {row[0] + shift, 9, 9, 9, 9, 9, 9};
    std::string text = header + table_text(slice(rows, 0, 100)) + table_text(abandoned);
    text += header + table_text(slice(rows, 100, 200));
    const Run run = read_text(text);
    CHECK(distance(run, rows) == 0);
    CHECK_THAT(notes(run), Mentions("30 overlapping rows") && Mentions("1 repeated header"));
  }
}

TEST_CASE("Any mixture of restarts, repeats, swaps and NaN rows gives the clean rows", "[io]") {
  const Rows rows = circle_rows(300);
  for (unsigned seed = 0; seed < 60; ++seed) {
    INFO("seed " << seed);
    std::mt19937 random(seed);
    Rows rough;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rough.push_back(rows[i]);
      if (random() % 40 == 0) rough.push_back(rows[i]);
      if (random() % 40 == 0) rough.push_back({rows[i][0], NAN, 0, 0, 0, 0, HUGE_VAL});
      if (random() % 100 == 0) i -= std::min<std::size_t>(i, random() % 50);
    }
    const std::size_t swaps = seed % 3 == 0 ? 0 : seed % 3 == 1 ? 5 : 1000;
    for (std::size_t i = 0; i < swaps; ++i) {
      const std::size_t first = random() % rough.size();
      std::swap(rough[first], rough[random() % rough.size()]);
    }
    CHECK(distance(read_text(header + table_text(rough)), rows) == 0);
  }
}

TEST_CASE("A last row cut at any byte is left out with a note", "[io]") {
  const Rows rows = circle_rows(30);
  const std::string whole = header + table_text(slice(rows, 0, 29), ",", std::chars_format::scientific, 16);
  const std::string last = table_text({rows.back()}, ",", std::chars_format::scientific, 16);
  for (std::size_t length = 1; length + 1 < last.size(); ++length) {
    INFO(last.substr(0, length));
    const Run run = read_text(whole + last.substr(0, length));
    CHECK(distance(run, slice(rows, 0, 29)) == 0);
    CHECK_THAT(notes(run), Mentions("left out 1 "));
  }
  CHECK(distance(read_text(whole + last.substr(0, last.size() - 1)), rows) == 0);
}

TEST_CASE("A restart may continue in the middle of a cut row", "[io]") {
  const Rows rows = circle_rows(100);
  const std::string cut = table_text({rows[60]});
  for (std::size_t length = 1; length < cut.size(); length += 3) {
    const std::string first = header + table_text(slice(rows, 0, 60)) + cut.substr(0, length);
    CHECK(distance(read_text(first + table_text(slice(rows, 50, 100))), rows) == 0);
    CHECK(distance(read_text(first + header + table_text(slice(rows, 50, 100))), rows) == 0);
  }
}

TEST_CASE("Two runs in one table are refused", "[io]") {
  const Rows rows = circle_rows(100);
  CHECK_THROWS_WITH(read_text(header + table_text(rows) + table_text(arranged(rows, "0456123"))),
                    Mentions("more than one body or run"));
  CHECK(distance(read_text(header + table_text(rows) + table_text(rows)), rows) == 0);
}

TEST_CASE("Rounded times are rebuilt, across missing rows and a change of step", "[io]") {
  Rows rows = circle_rows(3000);
  rows.erase(rows.begin() + 700, rows.begin() + 1000);
  rows.erase(rows.begin() + 200);
  for (std::size_t i = 1500; i < rows.size(); ++i) rows[i][0] = rows[i - 1][0] + 0.3123456789;
  Rows rounded = rows;
  for (Row& row : rounded) row[0] = std::round(row[0] * 1000) / 1000;
  const Run run = read_text(header + table_text(rounded));
  CHECK(distance(run, rows) < 2e-5);
  CHECK_THAT(notes(run), Mentions("rebuilt rounded times from their even step"));
}

TEST_CASE("Times of few significant digits are rebuilt from the iteration", "[io]") {
  const Rows rows = circle_rows(3000, 0.0550681);
  Rows rounded = arranged(rows, "i0123456");
  for (Row& row : rounded)
    row[1] = std::round(row[1] * (row[1] < 100 ? 1000 : 100)) / (row[1] < 100 ? 1000 : 100);
  const Run run = read_text("iteration," + header + table_text(rounded));
  CHECK(distance(run, rows) < 1e-4);
  CHECK_THAT(notes(run), Mentions("from the iteration"));
}

TEST_CASE("Uneven times that are exact stay as they are", "[io]") {
  std::mt19937 random(2);
  for (const double unit : {0.1, 0.5, 0.001}) {
    Rows rows = circle_rows(2000);
    double count = 0;
    for (Row& row : rows) row[0] = unit * (count += static_cast<double>(5 + random() % 2));
    CHECK(distance(read_text(header + table_text(rows)), rows) == 0);
  }
}
