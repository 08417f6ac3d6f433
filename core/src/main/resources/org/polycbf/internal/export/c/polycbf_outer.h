// What stands between the caller and the filter. It takes and returns the user's own inputs, and
// withdraws the guarantee once a reading is past an open side.
#ifndef POLYCBF_OUTER_H
#define POLYCBF_OUTER_H

#include "polycbf_barrier.h"
#include "polycbf_curve.h"

// The filter's .c file defines it. It works after the inputs' functions.
static polycbf_status guard(workspace *work, const double *x, const double *wanted, double *safe);

static inline bool is_past_side(const filter_data *data, const double *x) {
  for (int k = 0; k < OPEN_SIDES && x != NULL; k++) {
    if (side_depth(&data->sides[k], x) < -data->sides[k].noise - FORGIVEN) return true;
  }
  return false;
}

static polycbf_status guard_own_inputs(const input_curve *curves, workspace *work, const double *x,
                                       const double *nominal, double *safe) {
  if (CURVES == 0) return guard(work, x, nominal, safe);
  const bool readable = nominal != NULL && all_finite(nominal, INPUTS);
  double own[SLOTS] = {0};
  double wanted[SLOTS] = {0};
  bool clamped = false;
  if (readable) copy(wanted, nominal, INPUTS);
  for (int k = 0; k < CURVES && readable; k++) {
    const int j = curves[k].input;
    own[j] = clamp(nominal[j], curves[k].low, curves[k].high);
    clamped = clamped || own[j] != nominal[j];
    wanted[j] = curve_at(&curves[k], own[j]);
  }
  const polycbf_status status = guard(work, x, readable ? wanted : NULL, safe);
  for (int k = 0; k < CURVES; k++) {
    const int j = curves[k].input;
    const bool kept = status != POLYCBF_INVALID && safe[j] == wanted[j];
    safe[j] = kept ? own[j] : curve_inverse(&curves[k], safe[j]);
  }
  return clamped && status == POLYCBF_PASSED ? POLYCBF_CORRECTED : status;
}

static polycbf_status outer_apply(const filter_data *data, const input_curve *curves,
                                  workspace *work, const double *x, const double *nominal,
                                  double *safe) {
  const bool past = is_past_side(data, x);
  const polycbf_status status = guard_own_inputs(curves, work, x, nominal, safe);
  return past && status != POLYCBF_INVALID ? POLYCBF_RECOVERING : status;
}

#endif
