// Defines KERNEL, for up to MOST_INPUTS inputs, or for just the STATES and INPUTS that are defined.
#include "workspace.h"

static polycbf_status guard(workspace *work, const double *x, const double *wanted, double *safe) {
  const struct model *m = work->model;
  return PENDING == 0 ? filter_apply(&m->data, work, x, wanted, safe)
                      : predict_and_apply(&m->data, &m->prediction, work, x, wanted, safe);
}

static inline void enter(const workspace *work) {
  running = work->model->sizes;
  running.slots = work->slots;
}

static int pending(const struct model *m) { return m->sizes.pending; }

static unsigned counter(double value) { return value > 0 && value < INT_MAX ? (unsigned)value : 0; }

static void apply(workspace *work, const calls *batch) {
  enter(work);
  const struct model *m = work->model;
  for (size_t k = 0; k < batch->count; k++) {
    double *memory = NULL;
    if (PENDING > 0) {
      memory = batch->memories + k * (COUNTERS + PENDING * (size_t)INPUTS);
      work->oldest = counter(memory[0]);
      work->returned = counter(memory[1]);
      for (int i = 0; i < running.pending; i++) work->pending[i] = memory + COUNTERS + i * INPUTS;
    }
    batch->statuses[k] = (unsigned char)outer_apply(
        &m->data, m->curves, work, batch->states + k * batch->state_stride,
        batch->nominals + k * batch->nominal_stride, batch->safe + k * (size_t)INPUTS);
    if (memory != NULL) {
      memory[0] = work->oldest;
      memory[1] = work->returned;
    }
  }
}

static void margins(workspace *work, const double *states, size_t count, double *depths) {
  enter(work);
  for (size_t k = 0; k < count; k++) {
    depths[k] = filter_margin(&work->model->data, work, states + k * (size_t)STATES);
  }
}

const kernel KERNEL = {load, new_workspace, pending, apply, margins};
