#pragma once

#include <functional>

namespace rectify::test {

// Runs each selected case on the bare driver and prints how it fares. Gives the exit status.
int runWithoutLayer(const std::function<void()>& introduceDevice);

}  // namespace rectify::test
