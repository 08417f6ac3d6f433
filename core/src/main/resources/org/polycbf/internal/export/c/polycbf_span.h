// The directions in which the input can no longer move, as an orthonormal basis.
#ifndef POLYCBF_SPAN_H
#define POLYCBF_SPAN_H

#include "polycbf_rows.h"

// A row this near the span, relative to its length, lies in it.
#define PARALLEL 1e-8

typedef struct {
  int size;
  double units[SLOTS];  // What each input is measured in.
  double basis[SLOTS][SLOTS];
} span;

static inline double dot(const double *a, const double *b) {
  double sum = 0;
  for (int j = 0; j < INPUTS; j++) sum += a[j] * b[j];
  return sum;
}

// Tells whether a row is constant along every free direction.
static bool span_holds(span *s, const double *row) {
  if (s->size >= INPUTS) return true;
  double *rest = s->basis[s->size];
  for (int j = 0; j < INPUTS; j++) rest[j] = row[1 + j] * s->units[j];
  const double length = sqrt(dot(rest, rest));
  // A second pass removes the rounding error of the first.
  for (int pass = 0; pass < 2; pass++) {
    for (int k = 0; k < s->size; k++) {
      const double along = dot(rest, s->basis[k]);
      for (int j = 0; j < INPUTS; j++) rest[j] -= along * s->basis[k][j];
    }
  }
  return !(sqrt(dot(rest, rest)) > PARALLEL * length);
}

// Adds a row's normal.
static void span_add(span *s, const double *row) {
  if (span_holds(s, row)) return;
  double *rest = s->basis[s->size++];
  const double length = sqrt(dot(rest, rest));
  for (int j = 0; j < INPUTS; j++) rest[j] /= length;
}

#endif
