// The C export's runtime, compiled once for filters that are loaded later. It knows no Python.
#ifndef KERNEL_H
#define KERNEL_H

#include <stddef.h>

// The head of the numbers that PackedFilter writes.
enum { LAYOUT_AT, STATES_AT, INPUTS_AT, HEAD_LENGTH };
#define LAYOUT 1
// The most states, and the most inputs, that a problem may have.
#define LONGEST_VECTOR 64

// The most inputs of the kernel that keeps its small arrays short.
#define SEVERAL 10

enum failure { NO_MEMORY = 1, MALFORMED, TOO_LARGE };

#define COUNTERS 2

struct arena;
struct model;
struct workspace;

// Some calls of a filter, each with a row in every array. A stride of zero repeats one row.
typedef struct {
  size_t count;
  const double *states;
  size_t state_stride;
  const double *nominals;
  size_t nominal_stride;
  double *safe;
  unsigned char *statuses;
  // With a delay, each row is a loop of its own. Its memory has the runtime's two counters, and
  // then the inputs on their way. Zeros are a reset.
  double *memories;
} calls;

typedef struct {
  // The model points into the numbers, and never changes, so threads may share it.
  const struct model *(*load)(const double *numbers, size_t count, struct arena *arena);
  struct workspace *(*new_workspace)(const struct model *model, struct arena *arena);
  // Returns how many inputs are on their way at a call.
  int (*pending)(const struct model *model);
  void (*apply)(struct workspace *work, const calls *batch);
  void (*margins)(struct workspace *work, const double *states, size_t count, double *margins);
} kernel;

// Loops over very few inputs or states are much faster when the compiler knows their number. One
// axis is two states with one input.
extern const kernel ONE_AXIS, ONE_INPUT, TWO_INPUTS, FEW_INPUTS, MANY_INPUTS;

#endif
