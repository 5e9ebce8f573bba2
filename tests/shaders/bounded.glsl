// Ways in which a shader can keep its index small. FORM is the position in kBoundedForms of shaders.h.
layout(constant_id = 7) const int kSpecial = 2;
const int kTable[4] = int[](0, 3, 1, 1);
int chosen = 1;

int wrapped(int value, int mask) { return value & mask; }
void choose(out int index, int data) { index = data > 5 ? 4 : 2; }
void raise() { chosen += 2; }

int boundedIndex(int data) {
#if FORM == 0
  return data & 1;
#elif FORM == 1
  return int(uint(data) % 6u);
#elif FORM == 2
  return int(min(uint(data), 4u));
#elif FORM == 3
  return clamp(data, 1, 6);
#elif FORM == 4
  return (data & 1) * 4 + ((data >> 1) & 3);
#elif FORM == 5
  return kSpecial + 1;
#elif FORM == 6
  return kTable[data & 3];
#elif FORM == 7
  int index;
  choose(index, data);
  return index;
#elif FORM == 8
  if (data > 2) raise();
  return chosen + wrapped(data, 1);
#elif FORM == 9
  int last = 0;
  for (int i = 0; i < 6 && i <= data; ++i) last = i;
  return last;
#elif FORM == 10
  uint index = uint(data);
  return index < 3u ? int(index) : 0;
#elif FORM == 11
  return data % 4;
#elif FORM == 12
  return data & 31;
#endif
}
