// The flux is the theory's.
#pragma once

#include "periastron/theory/detail/radiation.hpp"
