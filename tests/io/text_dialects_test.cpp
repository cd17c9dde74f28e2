// The same numbers, however the text spells them; and a clear refusal of text that holds no run.

#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <locale>
#include <random>
#include <string>
#include <vector>

#include "io/read_checks.hpp"
#include "periastron/io/detail/text/fields.hpp"

using namespace periastron;
using namespace read_checks;
using namespace support;

TEST_CASE("A table is read alike in every encoding and dialect", "[io]") {
  const Rows rows = circle_rows(3000);  // Longer than one block of the reader.
  const std::string body = table_text(rows);
  const std::string plain = header + body;
  const std::string scientific = table_text(rows, " ", std::chars_format::scientific, 16);
  const std::string german = replaced(replaced(plain, ',', ";"), '.', ",");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"byte-order mark", "\xef\xbb\xbf" + plain},
      {"UTF-16", utf16(plain)},
      {"UTF-16", utf16(replaced(plain, '\n', "\r\n"), true)},
      {"UTF-16", utf16(plain).substr(2)},
      {"CRLF", replaced(plain, '\n', "\r\n")},
      {"CR line ends", replaced(plain, '\n', "\r")},
      {"tabs", replaced(plain, ',', "\t")},
      {"semicolons and decimal commas", german},
      {"decimal commas", replaced(german, ';', " ")},
      {"decimal commas", '"' + replaced(replaced(german, ';', "\",\""), '\n', "\"\n\"") + '"'},
      {"Fortran exponents", "t x1 y1 z1 x2 y2 z2\n" + replaced(scientific, 'e', "D")},
      {"title", "Run 12, level 3\n2024 05\n\n" + plain},
      {"title", header + "M,M,M,M,M,M,M\n" + body},
      {"t=1,x1=2", "Time [M], X_A, Y_A, Z_A, X_B, Y_B, Z_B\n" + replaced(body, ',', ", ")},
      {"t=1,x1=2", "# columns: T X0 Y0 Z0 X1 Y1 Z1\n" + scientific},
      {"t=1,x1=2", replaced(plain, '\n', ",\n")},
      {"t=1,x1=2", '"' + replaced(plain, '\n', "\"\n\"") + '"'},
      {"t=1,x1=2", "# t x1 y1 z1 x2 y2 z2\n" + replaced(scientific, '-', "\xe2\x88\x92")},
      {"t=1,x1=2", "t,x1,y1,z1,x2,y2,z2,remark\n" + replaced(body, '\n', ",\"fine, so far\"\n")},
      {"t=7,x1=4", "x2,y2,z2,x1,y1,z1,t\n" + table_text(arranged(rows, "4561230"))},
      {"assuming columns", scientific},
      {"assuming columns", "0,1,2,3,4,5,6\n" + body},
  };
  for (const auto& [note, text] : cases) {
    INFO(text.substr(0, 80));
    const Run run = read_text(text);
    CHECK(distance(run, rows) == 0);
    CHECK_THAT(notes(run), Mentions(note));
  }
}

TEST_CASE("Reading does not depend on the program's locale", "[io]") {
  struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const Rows rows = circle_rows(20);
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
  CHECK(distance(read_text(header + table_text(rows)), rows) == 0);
  std::locale::global(before);
}

TEST_CASE("Numbers are read as people and compilers spell them", "[io]") {
  using detail::io::parse_number;
  CHECK(parse_number("+1.5d-2") == 0.015);
  CHECK(parse_number("0.25-101") == 0.25e-101);
  CHECK(parse_number("1e-999") == 0.0);
  CHECK(parse_number("1,234.5") == 1234.5);
  CHECK(parse_number("1.234,5", ',') == 1234.5);
  CHECK(parse_number("4.9e-06", ',') == 4.9e-6);
  for (const char* absent : {"", "NaN", "-nan(ind)", "#N/A", "******", "-1.#IND", "1e999"}) {
    CHECK(std::isnan(parse_number(absent).value_or(0)));
  }
  for (const char* unclear : {"1,234", "1.2.3", "12-3", "(1.5)", "1.5 kg", "0x10", "1e", "+-1"}) {
    CHECK_FALSE(parse_number(unclear));
  }
  CHECK_FALSE(parse_number("1.234", ','));
}

TEST_CASE("The quick and the portable conversion give the C library's double", "[io]") {
  std::mt19937_64 random(1);
  std::size_t differences = 0;
  for (int trial = 0; trial < 50'000; ++trial) {
    std::string text = random() % 2 == 0 ? "-" : "";
    const std::size_t digits = 1 + random() % 22;
    const std::size_t point = random() % (digits + 2);
    const std::size_t zeros = random() % 4;
    for (std::size_t i = 0; i < digits; ++i) {
      if (i == point) text += '.';
      text += i < zeros ? '0' : static_cast<char>('0' + random() % 10);
    }
    const std::vector<std::string> endings = {"",   "",    ",12345678", "e",   "e+",
                                              "E-", "e-0", "e+1",       "e-2", "e-10"};
    text += endings[random() % endings.size()] + (random() % 4 == 0 ? "" : std::to_string(random() % 10));
    double quick = 0, portable = 0;
    const char* const end = text.data() + text.size();
    char* stop = nullptr;
    const double expected = std::strtod(text.c_str(), &stop);
    if (detail::io::plain_number(text.data(), end, quick) != stop || quick != expected) ++differences;
    if (detail::io::parse_with_strtod(text.data(), end, portable).ptr != stop || portable != expected)
      ++differences;
  }
  CHECK(differences == 0);
}

TEST_CASE("Text that holds no run is refused with the cause", "[io]") {
  const std::string body = table_text(circle_rows(40));
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"is empty", ""},
      {"no row of two or more numbers", header},
      {"bunzip2", "BZh91AY"},
      {"git lfs pull", "version https://git-lfs.github.com/spec/v1\n"},
      {"binary data", std::string("\x7f"
                                  "ELF\2\1\1\0\0\0",
                                  10)},
      {"the header has 6 names, but the rows have 7 columns", "t,x1,y1,z1,x2,y2\n" + body},
      {"name the columns", "Zeit,a,b,c,d,e,f\n" + body},
      {"name the columns", "t,x1,y1,z1,x1,y2,z2\n" + body},
      {"the unit of the column 'phase [deg]'", "t,phase [deg]\n0,0\n1,1\n"},
      {"the unit of the column 't[km]'", "t[km],phase\n0,0\n1,1\n"},
      {"no header names its 2 columns", "0 0\n1 0.02\n2 0.04\n"},
      {"no file for a second body", "0 1 0\n1 1 0.02\n"},
      {"line 2: '(5)' in column 2 is not a number", "t,omega,a\n0,(5),1\n1,(5),1\n"},
      {"column 2 (omega) holds no finite number", "t,omega\n0,nan\n1,nan\n"},
      {"line 42: a second header", header + body + "t,x2,y2,z2,x1,y1,z1\n" + body},
      {"chi1 = 1.5 is not possible", "# chi1 = 1.5\n" + header + body},
      {"line 42: the line is longer than the limit",
       header + body + std::string(read_limits::line_bytes + 1, '1')},
      {"this is not a table", replaced(std::string(read_limits::header_lines + 1, '\n'), '\n', "#\n")},
  };
  for (const auto& [cause, text] : cases) {
    CHECK_THROWS_WITH(read_text(text), Mentions(cause) && Mentions("run.txt"));
  }
  CHECK_THROWS_AS(read_run("no/such/run"), InputError);
  CHECK_THROWS_WITH(read_text(body, "run.txt", {"spec", ""}), Mentions("none of sxs, spectre"));
}

TEST_CASE("A file beyond the limit of size is refused without being read", "[io]") {
  const ScratchFolder folder;
  const std::string file = save_text(folder.path("sparse.txt"), header);
  std::filesystem::resize_file(file, read_limits::text_bytes + 1);
  CHECK_THROWS_WITH(read_run(file), Mentions("larger than the limit"));
}
