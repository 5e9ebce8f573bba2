#include "bounds/values.h"

namespace rectify::bounds {
namespace {

bool isCondition(uint32_t op) {
  return op == spv::OpLogicalAnd || op == spv::OpLogicalOr || op == spv::OpLogicalNot || Comparison::of(op);
}

// Composites, images, conversions, arithmetic and logic: they have a result, and take no pointer to write through.
bool isPure(uint32_t op) {
  return op >= spv::OpVectorExtractDynamic && op <= spv::OpFwidthCoarse && op != spv::OpImageWrite;
}

// A shift or a bit field that is undefined for an integer of 16 bits.
bool reachesPastHalf(uint32_t op, Range second, Range third) {
  constexpr int64_t kBits = 16;
  if (op == spv::OpBitFieldUExtract) return int64_t{second.high} + third.high > kBits;
  return op >= spv::OpShiftRightLogical && op <= spv::OpShiftLeftLogical && second.high >= kBits;
}

}  // namespace

const Values::Entity& Values::find(Id id) const {
  const auto found = entities_.find(id);
  return found != entities_.end() ? found->second : unknown_;
}

const Values::Entity& Values::valueOf(Id id) {
  const Entity& entity = find(id);
  // Whatever gets that pointer could write through it unseen.
  if (entity.kind == Entity::Kind::Pointer) effort_.giveUp();
  return entity.kind == Entity::Kind::Value ? entity : unknown_;
}

Range Values::rangeOf(const Entity& value, const Knowledge& known, uint32_t cell) const {
  if (cell >= value.cells) return {};
  const Range computed = results_[value.first + cell];
  Range range = intersect(computed, known.of(value.first + cell));
  if (value.generation == generation_) range = intersect(range, known.of(value.source));
  if (range.isEmpty()) range = computed;
  return !mayTruncate_ || intersect(range, kHalfPrecision) == range ? range : Range{};
}

Range Values::rangeOf(Id id, const Knowledge& known, uint32_t cell) { return rangeOf(valueOf(id), known, cell); }

Values::Entity& Values::allot(Id id, Id type) {
  Entity& entity = entities_[id];
  const uint32_t cells = layouts.cellsOf(type);
  effort_.spend(cells);
  if (entity.cells != cells) {
    entity.first = static_cast<Cell>(results_.size());
    results_.resize(results_.size() + cells);
  }
  return entity = {Entity::Kind::Value, entity.first, cells, type};
}

template <typename RangeOfCell>
Values::Entity* Values::define(Id id, Id type, Knowledge& known, RangeOfCell rangeOfCell) {
  if (layouts.cellsOf(type) == 0) return nullptr;
  Entity& entity = allot(id, type);
  for (uint32_t cell = 0; cell < entity.cells; ++cell) results_[entity.first + cell] = rangeOfCell(cell);
  known.forget(entity.first, entity.cells);
  return &entity;
}

void Values::defineConstant(Id id, Id type, Range range) {
  Knowledge none;
  define(id, type, none, [&](uint32_t /*cell*/) { return layouts.isFloat(type) ? keptInFloat(range) : range; });
}

void Values::definePointer(Id id, const Pointee& pointee) {
  if (pointee.type == 0 && find(id).kind == Entity::Kind::Unknown) return;
  Entity& entity = entities_[id];
  entity.kind = pointee.type != 0 ? Entity::Kind::Pointer : Entity::Kind::Unknown;
  entity.pointee = pointee;
}

Pointee Values::defineVariable(Id id, Id type, Knowledge& known) {
  if (layouts.cellsOf(type) == 0) return {};
  const Pointee pointee{allot(id, type).first, type};
  definePointer(id, pointee);
  forgetVariable(id, known);
  return pointee;
}

void Values::forgetVariable(Id id, Knowledge& known) const { known.forget(find(id).first, find(id).cells); }

void Values::send(Id from, const Knowledge& before, Id to, Id type, Knowledge& after) {
  const Entity& source = valueOf(from);
  if (layouts.cellsOf(type) == 0) return;
  // Its old value must stay, since another phi of the block may take that.
  const Entity& target = find(to).cells == layouts.cellsOf(type) ? find(to) : allot(to, type);
  effort_.spend(target.cells);
  for (uint32_t cell = 0; cell < target.cells; ++cell) after.set(target.first + cell, rangeOf(source, before, cell));
}

void Values::receive(Id id, Id type, Knowledge& known) {
  define(id, type, known, [&](uint32_t cell) { return known.of(find(id).first + cell); });
}

void Values::pass(Id argument, Instruction parameter, Knowledge& known) {
  copy(argument, parameter[2], parameter[1], known);
}

void Values::copy(Id from, Id to, Id type, Knowledge& known) {
  if (layouts.cellsOf(type) == 0) return definePointer(to, find(from).pointee);
  const Entity& source = valueOf(from);
  define(to, type, known, [&](uint32_t cell) { return rangeOf(source, known, cell); });
}

void Values::execute(Instruction instruction, Knowledge& known) {
  const uint32_t op = instruction.op();
  switch (op) {
    case spv::OpLine:
    case spv::OpLoopMerge:
    case spv::OpSelectionMerge: return;
    case spv::OpPhi: return receive(instruction[2], instruction[1], known);
    case spv::OpAccessChain:
    case spv::OpInBoundsAccessChain: return followChain(instruction, known);
    case spv::OpLoad: return load(instruction, known);
    case spv::OpStore: return store(instruction[1], instruction[2], known);
    case spv::OpCopyMemory: {
      const Pointee from = find(instruction[2]).pointee;
      return write(find(instruction[1]).pointee, known, [&](uint32_t cell) { return read(from, known, cell); });
    }
    case spv::OpCopyObject: return copy(instruction[3], instruction[2], instruction[1], known);
    case spv::OpExtInst: return callExtended(instruction, known);
    case spv::OpConstantComposite:
    case spv::OpSpecConstantComposite: return construct(instruction, instruction.from(3), known);
    case spv::OpSpecConstantOp: return compute(instruction, instruction[3], instruction.from(4), known);
    default:
      if (isPure(op)) return compute(instruction, op, instruction.from(3), known);
      for (const Id operand : instruction.from(1)) valueOf(operand);
  }
}

void Values::compute(Instruction instruction, uint32_t op, spirv::Words operands, Knowledge& known) {
  if (isCondition(op) && op == instruction.op()) {
    entities_[instruction[2]] = {.kind = Entity::Kind::Condition, .condition = instruction};
    return;
  }
  const Instruction given{operands};
  if (op == spv::OpBitcast || op == spv::OpSelect) {
    for (const Id operand : operands) valueOf(operand);
  }
  if (layouts.cellsOf(instruction[1]) == 0) return;
  switch (op) {
    case spv::OpCompositeConstruct: return construct(instruction, operands, known);
    case spv::OpCompositeExtract: return extract(instruction, given, known);
    case spv::OpCompositeInsert: return insert(instruction, given, known);
    case spv::OpSelect: return select(instruction, given, known);
    case spv::OpVectorShuffle: return shuffle(instruction, given, known);
    case spv::OpBitcast: return castBits(instruction, given[0], known);
    default: break;
  }
  // Some have literals, which would be taken for IDs.
  const bool takesIds = op > spv::OpBitcast;
  const auto operand = [&](size_t index, uint32_t cell) {
    return takesIds ? rangeOf(given[index], known, cell) : Range{};
  };
  define(instruction[2], instruction[1], known, [&](uint32_t cell) {
    const Range second = operand(1, cell);
    const Range third = operand(2, cell);
    const bool isUndefined = mayTruncate_ && reachesPastHalf(op, second, third);
    return isUndefined ? Range{} : resultOf(op, operand(0, cell), second, third);
  });
}

void Values::castBits(Instruction instruction, Id operand, Knowledge& known) {
  const Id type = instruction[1];
  const Entity source = valueOf(operand);
  const bool keepsCells = source.cells == layouts.cellsOf(type);
  // Between integers it is the same value under another name, so what a comparison shows of one holds for both. A float
  // may be flushed for one use and not for the next.
  if (keepsCells && !layouts.isFloat(type) && !layouts.isFloat(source.type)) {
    (entities_[instruction[2]] = source).type = type;
    return;
  }
  define(instruction[2], type, known, [&](uint32_t cell) {
    const Range bits = keepsCells ? rangeOf(source, known, cell) : Range{};
    return layouts.isFloat(type) ? keptInFloat(bits) : bits;
  });
}

void Values::shuffle(Instruction instruction, Instruction operands, Knowledge& known) {
  const Entity& first = valueOf(operands[0]);
  const Entity& second = valueOf(operands[1]);
  define(instruction[2], instruction[1], known, [&](uint32_t cell) {
    // Without the length of the first, no component can be told.
    const uint32_t component = operands[2 + cell];
    if (first.cells == 0) return Range{};
    return component < first.cells ? rangeOf(first, known, component) : rangeOf(second, known, component - first.cells);
  });
}

void Values::callExtended(Instruction call, Knowledge& known) {
  const bool isGlsl = call[3] == glsl;
  bool takesPointer = false;
  // modf and frexp write through one. Debug information names variables too, but gives no value and changes none.
  for (const Id argument : isGlsl || call[1] != voidType ? call.from(5) : spirv::Words()) {
    const Pointee pointee = find(argument).pointee;
    takesPointer |= pointee.type != 0;
    write(pointee, known, [](uint32_t /*cell*/) { return Range{}; });
  }
  define(call[2], call[1], known, [&](uint32_t cell) {
    if (!isGlsl || takesPointer) return Range{};
    return resultOfGlsl(call[4], rangeOf(call[5], known, cell), rangeOf(call[6], known, cell),
                        rangeOf(call[7], known, cell));
  });
}

void Values::construct(Instruction instruction, spirv::Words constituents, Knowledge& known) {
  const Id type = instruction[1];
  const Entity* made = define(instruction[2], type, known, [](uint32_t /*cell*/) { return Range{}; });
  if (made == nullptr) return;
  // A vector may also be made from shorter ones, which can be placed up to the first of unknown length.
  if (constituents.size() < layouts.lengthOf(type)) {
    uint32_t filled = 0;
    for (const Id constituent : constituents) {
      const Entity& part = valueOf(constituent);
      if (part.cells == 0 || part.cells > made->cells - filled) break;
      for (uint32_t cell = 0; cell < part.cells; ++cell) results_[made->first + filled++] = rangeOf(part, known, cell);
    }
    return;
  }
  for (uint32_t index = 0; index < constituents.size(); ++index) {
    const auto part = layouts.partOf(type, index);
    for (uint32_t cell = 0; part && cell < layouts.cellsOf(part->type); ++cell) {
      results_[made->first + part->offset + cell] = rangeOf(constituents[index], known, cell);
    }
  }
}

std::optional<Layouts::Part> Values::partOf(Id type, spirv::Words indices) const {
  Layouts::Part whole{type};
  for (const uint32_t index : indices) {
    const auto part = layouts.partOf(whole.type, index);
    if (!part) return std::nullopt;
    whole = {part->type, whole.offset + part->offset};
  }
  return whole;
}

void Values::extract(Instruction instruction, Instruction operands, Knowledge& known) {
  const Entity& whole = valueOf(operands[0]);
  const auto part = partOf(whole.type, operands.from(1));
  define(instruction[2], instruction[1], known,
         [&](uint32_t cell) { return part ? rangeOf(whole, known, part->offset + cell) : Range{}; });
}

void Values::insert(Instruction instruction, Instruction operands, Knowledge& known) {
  const Entity& object = valueOf(operands[0]);
  const Entity& whole = valueOf(operands[1]);
  const Layouts::Part part = partOf(instruction[1], operands.from(2)).value_or(Layouts::Part{});
  const uint32_t cells = layouts.cellsOf(part.type);
  define(instruction[2], instruction[1], known, [&](uint32_t cell) {
    return cell - part.offset < cells ? rangeOf(object, known, cell - part.offset) : rangeOf(whole, known, cell);
  });
}

void Values::select(Instruction instruction, Instruction operands, Knowledge& known) {
  effort_.spend(2 * known.size());
  Knowledge ifTrue = known;
  Knowledge ifFalse = known;
  const bool canBeTrue = assume(operands[0], true, ifTrue);
  const bool canBeFalse = assume(operands[0], false, ifFalse);
  define(instruction[2], instruction[1], known, [&](uint32_t cell) {
    const Range first = rangeOf(operands[1], ifTrue, cell);
    const Range second = rangeOf(operands[2], ifFalse, cell);
    if (canBeTrue == canBeFalse) return unite(first, second);
    return canBeTrue ? first : second;
  });
}

void Values::followChain(Instruction chain, const Knowledge& known) {
  Pointee pointee = find(chain[3]).pointee;
  for (const Id subscript : chain.from(4)) {
    if (pointee.type == 0) break;
    const Range index = rangeOf(subscript, known);
    const uint32_t length = layouts.lengthOf(pointee.type);
    // A member that cannot be told may be any.
    if (length == 0 && !index.isExact()) effort_.giveUp();
    const bool isInside = length == 0 || (index.isNatural() && static_cast<uint32_t>(index.high) < length);
    const bool isKnown = index.isExact() && isInside;
    if (!isKnown && pointee.spread == 0) pointee.spread = layouts.cellsOf(pointee.type);
    pointee.mayBeOutside |= !isInside;
    const auto part = layouts.partOf(pointee.type, isKnown ? static_cast<uint32_t>(index.low) : 0);
    if (part && pointee.spread == 0) pointee.first += part->offset;
    pointee.type = part ? part->type : 0;
  }
  definePointer(chain[2], pointee.type != 0 ? pointee : Pointee{});
}

Range Values::read(const Pointee& pointee, const Knowledge& known, uint32_t cell) {
  if (cell >= layouts.cellsOf(pointee.type) || pointee.mayBeOutside) return {};
  if (pointee.spread == 0) return known.of(pointee.first + cell);
  effort_.spend(pointee.spread);
  Range any = known.of(pointee.first);
  for (uint32_t other = 1; other < pointee.spread; ++other) any = unite(any, known.of(pointee.first + other));
  return any;
}

void Values::load(Instruction instruction, Knowledge& known) {
  if (layouts.cellsOf(instruction[1]) == 0) return;
  const Pointee pointee = find(instruction[3]).pointee;
  Entity* loaded =
      define(instruction[2], instruction[1], known, [&](uint32_t cell) { return read(pointee, known, cell); });
  if (loaded == nullptr || loaded->cells != 1 || pointee.type == 0 || pointee.spread != 0) return;
  loaded->source = pointee.first;
  loaded->generation = generation_;
}

template <typename RangeOfCell>
void Values::write(const Pointee& pointee, Knowledge& known, RangeOfCell rangeOfCell) {
  if (pointee.type == 0) return;
  forgetLoads();
  if (pointee.spread != 0) return known.forget(pointee.first, pointee.spread);
  const uint32_t cells = layouts.cellsOf(pointee.type);
  effort_.spend(cells);
  for (uint32_t cell = 0; cell < cells; ++cell) known.set(pointee.first + cell, rangeOfCell(cell));
}

void Values::store(Id pointer, Id value, Knowledge& known) {
  const Entity& source = valueOf(value);
  write(find(pointer).pointee, known, [&](uint32_t cell) { return rangeOf(source, known, cell); });
}

bool Values::assume(Id condition, bool outcome, Knowledge& known) { return assume(condition, outcome, known, 0); }

bool Values::assume(Id condition, bool outcome, Knowledge& known, int depth) {
  constexpr int kDeepest = 4;
  const Instruction test = find(condition).condition;
  if (const auto written = Comparison::of(test.op())) {
    const Comparison comparison = outcome ? *written : written->negated();
    const Range left = rangeOf(test[3], known);
    const Range right = rangeOf(test[4], known);
    // It may compare only the low bits, and the next use may see them all.
    if (mayTruncate_ && (left == Range{} || right == Range{})) return true;
    return narrow(test[3], comparison.limit(left, right), known) &&
           narrow(test[4], comparison.mirrored().limit(right, left), known);
  }
  if (depth == kDeepest) return true;
  if (test.op() == spv::OpLogicalNot) return assume(test[3], !outcome, known, depth + 1);
  const bool tellsOfBoth = test.op() == (outcome ? spv::OpLogicalAnd : spv::OpLogicalOr);
  return !tellsOfBoth || (assume(test[3], outcome, known, depth + 1) && assume(test[4], outcome, known, depth + 1));
}

bool Values::narrow(Id id, Range range, Knowledge& known) {
  const Entity& value = valueOf(id);
  // Vectors are compared by component, and what has no cells is no 32-bit integer.
  if (value.cells != 1) return true;
  if (range.isEmpty()) return false;
  // Even if it is nothing new, since an inner loop keeps only what held in every round of the outer one.
  known.set(value.first, range);
  if (value.generation == generation_) known.set(value.source, range);
  return true;
}

}  // namespace rectify::bounds
