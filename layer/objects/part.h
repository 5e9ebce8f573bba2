#pragma once

namespace rectify {

// Something that a record here owns and that a folder above defines, which includes cannot point to.
class Part {
 public:
  Part() = default;
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  virtual ~Part() = default;
};

}  // namespace rectify
