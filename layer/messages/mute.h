#pragma once

#include <bitset>

#include "settings/settings.h"

namespace rectify {

// The IDs that the setting `mute` names, indexed by MessageId.
std::bitset<kMessageIdCount> mutedIds(const Settings& settings);

// Gives the settings back with a problem for each name that is no ID. The others still hold.
Settings withMuteChecked(Settings settings);

}  // namespace rectify
