// A model's formulas, as the steps that PackedTapes writes. They are the operations that an export
// spells out, so both round alike.
#ifndef TAPE_H
#define TAPE_H

#include "polycbf_rows.h"

enum {
  ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, POWER, REAL_POWER, SIN, COS, TAN, ASIN, ACOS, ATAN,
  ATAN2, TANH, EXP, LOG, SQRT, ABS, SIGN, MIN, MAX, OPERATIONS
};

typedef struct {
  int operation, left, right;
} tape_step;

struct tape {
  const tape_step *steps;
  int step_count;
  const int *outputs;
  int output_count;
};

static inline double operate(int operation, double a, double b) {
  switch (operation) {
    case ADD: return a + b;
    case SUBTRACT: return a - b;
    case MULTIPLY: return a * b;
    case DIVIDE: return a / b;
    case NEGATE: return -a;
    case POWER: return b == 2 ? a * a : b == 3 ? a * a * a : pow(a, b);
    case REAL_POWER: return pow(a, b);
    case SIN: return sin(a);
    case COS: return cos(a);
    case TAN: return tan(a);
    case ASIN: return asin(a);
    case ACOS: return acos(a);
    case ATAN: return atan(a);
    case ATAN2: return atan2(a, b);
    case TANH: return tanh(a);
    case EXP: return exp(a);
    case LOG: return log(a);
    case SQRT: return sqrt(a);
    case ABS: return fabs(a);
    case SIGN: return sign(a);
    case MIN: return minimum(a, b);
    default: return maximum(a, b);
  }
}

// The slots hold the constants below zero and the variables from there. Steps write from `first`.
static void run_tape(const struct tape *t, double *slots, int first, double *outputs) {
  double *result = slots + first;
  for (const tape_step *s = t->steps, *end = s + t->step_count; s < end; s++) {
    *result++ = operate(s->operation, slots[s->left], slots[s->right]);
  }
  for (int k = 0; k < t->output_count; k++) outputs[k] = slots[t->outputs[k]];
}

#endif
