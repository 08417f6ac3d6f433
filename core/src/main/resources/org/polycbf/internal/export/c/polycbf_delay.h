// A filter whose inputs act late. It remembers those that are on their way, runs the model on
// through them from the reading, and filters at the state that it predicts for when the new one
// acts. One step of that run is x += map F(x, u), with the disturbances at their middle.
//
// The filter's .c file defines PENDING, how many inputs are on their way at a call, and
// PREDICTION_STEPS, how many steps to take through each.
#ifndef POLYCBF_DELAY_H
#define POLYCBF_DELAY_H

#include "polycbf_barrier.h"

// The maps are in seconds. The first is for the oldest input, of whose period only a part may be
// left.
typedef struct {
  const double *first_map;
  const double *map;
} prediction;

// The steps are added up apart from the reading, whose rounding error would add up with them.
static void prediction_step(workspace *work, const double *map, const double *u,
                            const double *reading, double *moved, double *x) {
  double rates[MOST_STATES] = {0};
  dynamics(x, work->terms);
  // The rates are affine in each disturbance, so the mean of the corners is the middle.
  for (int k = 0; k < CORNERS * STATES; k++) {
    rates[k % STATES] += row_value(work->terms + k * STRIDE, INPUTS, u) / CORNERS;
  }
  for (int i = 0; i < STATES; i++) {
    moved[i] = affine(map + i * STATES, moved[i], rates);
    x[i] = reading[i] + moved[i];
  }
}

// Only the newest `returned` inputs in the ring count, and the others are the fallback, so zeroed
// memory is in the reset state. No value of either counter leads out of the ring.
static polycbf_status predict_and_apply(const filter_data *data, const prediction *model,
                                        workspace *work, const double *x, const double *nominal,
                                        double *safe) {
  const unsigned oldest = work->oldest % PENDING;
  const unsigned unknown = work->returned < PENDING ? PENDING - work->returned : 0;
  const bool readable = is_readable(x);
  double moved[MOST_STATES] = {0};
  double predicted[MOST_STATES] = {0};
  if (readable) copy(predicted, x, STATES);
  for (unsigned k = 0; readable && k < PENDING; k++) {
    const double *u = k < unknown ? data->fallback : work->pending[(oldest + k) % PENDING];
    for (int step = 0; step < PREDICTION_STEPS; step++) {
      prediction_step(work, k == 0 ? model->first_map : model->map, u, x, moved, predicted);
    }
  }
  const polycbf_status status = filter_apply(data, work, readable ? predicted : x, nominal, safe);
  copy(work->pending[oldest], safe, INPUTS);
  work->oldest = oldest + 1;
  work->returned = PENDING - unknown + 1;
  return status;
}

#endif
