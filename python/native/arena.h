// Memory that is taken in parts, and freed all at once.
#ifndef ARENA_H
#define ARENA_H

#include <setjmp.h>
#include <stdlib.h>

#include "kernel.h"

typedef union allocation {
  union allocation *next;
  long double alignment;
} allocation;

struct arena {
  allocation *allocations;
  jmp_buf escape;  // Where to go, with a `failure`, when the work cannot go on.
};

// Returns zeroed memory.
static inline void *allocate(struct arena *a, size_t count, size_t size) {
  allocation *b = calloc(1, sizeof *b + count * size);
  if (b == NULL) longjmp(a->escape, NO_MEMORY);
  b->next = a->allocations;
  a->allocations = b;
  return b + 1;
}

#define NEW(arena, type, count) ((type *)allocate(arena, (size_t)(count), sizeof(type)))

static inline double **matrix(struct arena *a, int rows, int columns) {
  double **starts = NEW(a, double *, rows);
  double *entries = NEW(a, double, (size_t)rows * (size_t)columns);
  for (int r = 0; r < rows; r++) starts[r] = entries + (size_t)r * (size_t)columns;
  return starts;
}

static inline void release(struct arena *a) {
  while (a->allocations != NULL) {
    allocation *next = a->allocations->next;
    free(a->allocations);
    a->allocations = next;
  }
}

#endif
