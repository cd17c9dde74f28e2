/// @file
/// The simulator's choices of radiation reaction, which are the theory's.
#pragma once

#include "periastron/theory/radiation_reaction.hpp"
