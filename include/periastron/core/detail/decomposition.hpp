// Structured bindings of a struct that has grown. `auto [separation, p_t, p_r] = data` keeps its three names,
// however many members follow those.
#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace periastron {
namespace detail {

/// Specialised with `members`, a tuple of pointers to the members that a binding takes.
template <class Struct>
struct Decomposition;

}  // namespace detail

/// @cond
template <std::size_t index, class Struct,
          class = decltype(detail::Decomposition<std::decay_t<Struct>>::members)>
constexpr auto&& get(Struct&& value) {
  return std::forward<Struct>(value).*std::get<index>(detail::Decomposition<std::decay_t<Struct>>::members);
}
/// @endcond

}  // namespace periastron

// Outside any namespace. The further arguments are the pointers to the members.
#define PERIASTRON_DECOMPOSES_INTO(Struct, ...)                                           \
  template <>                                                                             \
  struct periastron::detail::Decomposition<Struct> {                                      \
    static constexpr std::tuple members{__VA_ARGS__};                                     \
  };                                                                                      \
  template <>                                                                             \
  struct std::tuple_size<Struct>                                                          \
      : std::tuple_size<decltype(periastron::detail::Decomposition<Struct>::members)> {}; \
  template <std::size_t index>                                                            \
  struct std::tuple_element<index, Struct> {                                              \
    using type = std::decay_t<decltype(periastron::get<index>(std::declval<Struct>()))>;  \
  }
