// Gives a state as some rows take it: with each angle at the turn that is nearest to them.
#ifndef POLYCBF_COORDINATES_H
#define POLYCBF_COORDINATES_H

#include "polycbf_rows.h"

// A state that is taken at the turn that is nearest to a middle.
typedef struct {
  int state;
  double turn;
  double middle;
} angle;

// Returns x itself if there is no angle, or else `turned`, which it fills.
static inline const double *coordinates(const angle *angles, int count, const double *x,
                                        double *turned) {
  if (ANGLES == 0 || count == 0) return x;
  copy(turned, x, STATES);
  for (const angle *a = angles; a < angles + count; a++) {
    if (fabs(x[a->state] - a->middle) > a->turn / 2) {
      // The remainder is exact, however many turns it takes off.
      const double rest = fmod(x[a->state], a->turn);
      turned[a->state] = rest + a->turn * floor((a->middle - rest) / a->turn + 0.5);
    }
  }
  return turned;
}

#endif
