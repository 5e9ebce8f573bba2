#include "bench/rewriting.h"

#include <stdexcept>

#include "bounds/index_bound.h"
#include "spirv/module.h"
#include "spirv/rewrite.h"
#include "spirv/scan.h"

namespace rectify::test {

Spirv shaderOfSize(size_t megabytes) {
  const size_t bytes = megabytes * 1'000'000;
  using namespace spirv;
  const Spirv original = shader("index.geom");
  const Module module = Module::parse(original).value();
  const IndexVariable index = module.findIndex(module.entryPoints()[0], spv::StorageClassOutput).value();
  Code code(module.header().begin(), module.header().end());
  Id bound = code[kBoundWord];
  append(code, module.declarations());
  while (code.size() * 4 < bytes / 10) emit(code, spv::OpConstant, {index.integerType, bound++, 0});
  forEachInstruction(module.functions(), [&](Instruction instruction) {
    while (instruction.op() == spv::OpEmitVertex && code.size() * 4 < bytes) {
      for (int i = 0; i < 20; ++i) emit(code, spv::OpLoad, {index.integerType, bound++, index.id});
      append(code, instruction.words);
    }
    append(code, instruction.words);
    return true;
  });
  code[kBoundWord] = bound;
  return code;
}

void scanAndRewrite(const Spirv& code) {
  const spirv::Stage reader{shader("index.frag"), spv::ExecutionModelFragment, "main"};
  const spirv::EntryFacts entry = spirv::scan(code).entries.at(0);
  if (spirv::rewrite({code, entry.model, entry.name}, &reader, {}).reader.empty())
    throw std::runtime_error("not rewritten");
}

Spirv loopsOfSize(size_t megabytes) {
  using namespace spirv;
  const Spirv original = shader("optimised_faces.geom");
  const Module module = Module::parse(original).value();
  const Id integer = module.findIndex(module.entryPoints()[0], spv::StorageClassOutput).value().integerType;
  Code code(module.header().begin(), module.header().end());
  Id bound = code[kBoundWord];
  append(code, module.declarations());
  Id face = 0;
  forEachInstruction(module.functions(), [&](Instruction instruction) {
    if (instruction.op() == spv::OpPhi && face == 0) face = instruction[2];
    // With a cast in it, the analysis tries a second time, with floats.
    if (instruction.op() == spv::OpEmitVertex) emit(code, spv::OpBitcast, {integer, bound++, face});
    for (Id last = face; instruction.op() == spv::OpEmitVertex && code.size() * 4 < megabytes * 1'000'000;
         last = bound++) {
      emit(code, spv::OpBitwiseXor, {integer, bound, last, face});
    }
    append(code, instruction.words);
    return true;
  });
  code[kBoundWord] = bound;
  return code;
}

void boundInVain(const Spirv& code) {
  if (bounds::boundIndex({code, spv::ExecutionModelGeometry, "main"}, nullptr) != bounds::IndexBound{})
    throw std::runtime_error("the analysis had effort to spare");
}

}  // namespace rectify::test
