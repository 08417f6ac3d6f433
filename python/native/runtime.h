// Gives the export's runtime what a filter's own .c file would: sizes, a workspace and formulas.
// Here they are those of the model that this thread is running.
#ifndef RUNTIME_H
#define RUNTIME_H

#include "kernel.h"

struct tape;

typedef struct {
  int states, inputs, corners, spreads, quantities, limit_rows, angles, open_sides, curves;
  int curved_pieces, lifted_pieces, pending, prediction_steps;
  const struct tape *dynamics;
  const struct tape *alpha;  // NULL if it is a gain.
  double gain;               // Zero if it is not.
  double *slots;
} context;

static _Thread_local context running;

#ifndef STATES
#define STATES (running.states)
#endif
#ifndef INPUTS
#define INPUTS (running.inputs)
#endif
#define CORNERS (running.corners)
#define SPREADS (running.spreads)
#define QUANTITIES (running.quantities)
#define LIMIT_ROWS (running.limit_rows)
#define ANGLES (running.angles)
#define OPEN_SIDES (running.open_sides)
#define CURVES (running.curves)
#define CURVED_PIECES (running.curved_pieces)
#define LIFTED_PIECES (running.lifted_pieces)
#define PENDING ((unsigned)running.pending)
#define PREDICTION_STEPS (running.prediction_steps)
#define ALPHA_GAIN (running.gain)
#define MOST_STATES LONGEST_VECTOR
#define LIFTED_VARIABLES 2048

// An export has arrays where this has pointers: see model_filter.h.in and lifted_memory.in.
typedef struct workspace {
  double *distances, *heights, *terms, *curved_terms, *rows, *limits;
  int *sources;
  unsigned char *ranks, *facet_ranks;
  struct {
    double *here, ***ahead, **maps, *limits, *point, **starts, **places, *last_swept;
    double travelled, *due, **axes, **triangle;
    int **shortlists, *listed;
  } lifted;
  double **pending;
  unsigned oldest, returned;
  double *slots;
  const struct model *model;
} workspace;

typedef const struct tape *formula;
typedef const struct tape *input_function;
static void run_formula(formula f, const double *x, double *terms);
static double run_function(input_function f, double u);

#include "polycbf_delay.h"
#include "polycbf_outer.h"
#include "tape.h"

static void run_formula(formula f, const double *x, double *terms) {
  copy(running.slots, x, STATES);
  run_tape(f, running.slots, STATES, terms);
}

static double run_function(input_function f, double u) {
  double value = 0;
  running.slots[0] = u;
  run_tape(f, running.slots, STATES, &value);
  return value;
}

static void dynamics(const double *x, double *terms) { run_formula(running.dynamics, x, terms); }

static double alpha(double h) {
  return running.alpha == NULL ? running.gain * h : sign(h) * run_function(running.alpha, fabs(h));
}

#endif
