#include "spirv/guard.h"

#include "spirv/editor.h"
#include "spirv/index_pointers.h"

namespace rectify::spirv {
namespace {

class Guard {
 public:
  Guard(const Module& module, const EntryPoint& entry, const IndexVariable& index, const RewriteLimits& limits)
      : module_(module),
        entry_(entry),
        index_(index),
        editor_(module, entry),
        bool_(editor_.boolType()),
        zero_(editor_.constant(index.integerType, 0)),
        limit_(editor_.constant(index.integerType, limits.slots == 1 ? 1 : limits.indices)) {
    if (limits.slots > 1 && limits.slots < limits.indices)
      lastSlot_ = editor_.constant(index.integerType, limits.slots - 1);
    body_.reserve(module.functions().size() + module.functions().size() / 8);
  }

  void addRelay(const Relay& relay) {
    relayType_ = editor_.integerType(relay.isSigned);
    relayPointerType_ = editor_.outputPointerType(relayType_);
    relay_ = editor_.addOutput(entry_.isMesh() ? editor_.arrayType(relayType_, index_.arrayLength) : relayType_);
    editor_.decorate(relay_, spv::DecorationLocation, relay.location);
    editor_.decorate(relay_, spv::DecorationFlat);
    if (entry_.isMesh()) editor_.decorate(relay_, spv::DecorationPerPrimitiveEXT);
    if (const auto stream = module_[index_.id].stream) editor_.decorate(relay_, spv::DecorationStream, *stream);
  }

  Code run() {
    const bool guarded = entry_.isMesh() ? guardStores() : guardExits();
    return guarded ? editor_.finish(index_.decoration, body_) : Code();
  }

 private:
  Id compute(spv::Op op, Id type, std::initializer_list<uint32_t> operands) {
    const Id result = editor_.newId();
    body_.insert(body_.end(), {static_cast<uint32_t>(operands.size() + 3) << spv::WordCountShift | op, type, result});
    body_.insert(body_.end(), operands);
    return result;
  }

  // Relays the value as written, and gives the one that the rasterizer may see.
  Id checked(Id written, Id primitive = 0) {
    if (relay_ != 0) {
      const Id pointer = primitive != 0 ? compute(spv::OpAccessChain, relayPointerType_, {relay_, primitive}) : relay_;
      const Id value = relayType_ == index_.integerType ? written : compute(spv::OpBitcast, relayType_, {written});
      emit(body_, spv::OpStore, {pointer, value});
    }
    const Id inRange = compute(spv::OpULessThan, bool_, {written, limit_});
    Id slot = written;
    if (lastSlot_ != 0) {
      const Id exists = compute(spv::OpULessThan, bool_, {written, lastSlot_});
      slot = compute(spv::OpSelect, index_.integerType, {exists, written, lastSlot_});
    }
    return compute(spv::OpSelect, index_.integerType, {inRange, slot, zero_});
  }

  Id pointerToIndex() {
    return index_.blockType != 0 ? compute(spv::OpAccessChain, memberPointerType_, {index_.id, member_}) : index_.id;
  }

  // Gives the value as written.
  Id checkInPlace(Id pointer) {
    const Id written = compute(spv::OpLoad, index_.integerType, {pointer});
    const Id safe = checked(written);
    emit(body_, spv::OpStore, {pointer, safe});
    return written;
  }

  // Checks the index where a vertex leaves the stage. How it got its value does not matter then, and a shader that
  // reads it back still sees what it wrote.
  bool guardExits() {
    if (index_.blockType != 0) {
      memberPointerType_ = editor_.outputPointerType(index_.integerType);
      member_ = editor_.constant(index_.integerType, index_.member);
    }
    Instruction entryFunction;
    const bool wellFormed = forEachInstruction(module_.functions(), [&](Instruction instruction) {
      if (instruction.op() == spv::OpFunction && instruction[2] == entry_.function) entryFunction = instruction;
      const bool emits = instruction.op() == spv::OpEmitVertex || instruction.op() == spv::OpEmitStreamVertex;
      if (emits && entry_.model == spv::ExecutionModelGeometry) {
        guardEmit(instruction);
      } else {
        append(body_, instruction.words);
      }
      return true;
    });
    if (!wellFormed || entryFunction.words.empty()) return false;
    wrap(entryFunction);
    return true;
  }

  void guardEmit(Instruction emitVertex) {
    const Id pointer = pointerToIndex();
    const Id written = checkInPlace(pointer);
    append(body_, emitVertex.words);
    // Outputs are undefined from here by the letter, but shaders rely on them keeping their values.
    emit(body_, spv::OpStore, {pointer, written});
  }

  // A new entry function around the old one is the single exit for all of its returns. A passthrough geometry shader
  // emits nothing, so its index too leaves the stage there.
  void wrap(Instruction function) {
    const Id voidType = function[1];
    editor_.setEntryFunction(compute(spv::OpFunction, voidType, {spv::FunctionControlMaskNone, function[4]}));
    emit(body_, spv::OpLabel, {editor_.newId()});
    const Id pointer = pointerToIndex();
    // A path that writes no index uses slot 0.
    if (!index_.hasInitializer) emit(body_, spv::OpStore, {pointer, zero_});
    compute(spv::OpFunctionCall, voidType, {entry_.function});
    checkInPlace(pointer);
    emit(body_, spv::OpReturn, {});
    emit(body_, spv::OpFunctionEnd, {});
  }

  // A mesh shader may not read its outputs, so each store is checked instead.
  bool guardStores() {
    IndexPointers pointers(module_, index_);
    bool storesWholeArray = false;
    const bool wellFormed = forEachInstruction(module_.functions(), [&](Instruction instruction) {
      pointers.visit(instruction);
      const bool isStore = instruction.op() == spv::OpStore && instruction.words.size() > 2;
      const IndexPointers::Pointer* pointer = isStore ? pointers.find(instruction[1]) : nullptr;
      if (pointer == nullptr) {
        append(body_, instruction.words);
      } else if (pointer->pointee == IndexPointers::Pointee::Array) {
        storesWholeArray = true;
      } else {
        guardStore(instruction, *pointer);
      }
      return true;
    });
    return wellFormed && !storesWholeArray && !pointers.escaped();
  }

  void guardStore(Instruction store, const IndexPointers::Pointer& pointer) {
    Id value = store[2];
    if (pointer.pointee == IndexPointers::Pointee::Block) {
      const Id written = compute(spv::OpCompositeExtract, index_.integerType, {value, index_.member});
      const Id safe = checked(written, pointer.primitive);
      value = compute(spv::OpCompositeInsert, index_.blockType, {safe, value, index_.member});
    } else {
      value = checked(value, pointer.primitive);
    }
    append(body_, store.words);
    body_[body_.size() - store.words.size() + 2] = value;
  }

  const Module& module_;
  const EntryPoint& entry_;
  const IndexVariable& index_;
  Editor editor_;
  Code body_;
  Id bool_;
  Id zero_;
  Id limit_;
  Id lastSlot_ = 0;
  Id member_ = 0;
  Id memberPointerType_ = 0;
  Id relay_ = 0;
  Id relayType_ = 0;
  Id relayPointerType_ = 0;
};

}  // namespace

Code guardIndex(const Module& module, const EntryPoint& entry, const RewriteLimits& limits,
                std::optional<Relay> relay) {
  const std::optional<IndexVariable> index = module.findIndex(entry, spv::StorageClassOutput);
  if (!index || index->integerType == 0 || entry.isMesh() != (index->arrayLength != 0)) return {};
  Guard guard(module, entry, *index, limits);
  if (relay) guard.addRelay(*relay);
  return guard.run();
}

}  // namespace rectify::spirv
