// What a filter did. All the exported filters in a program share this file.
#ifndef POLYCBF_STATUS_H
#define POLYCBF_STATUS_H

// The guarantee covers only the first two.
typedef enum {
  POLYCBF_PASSED,      // The nominal input was safe, and is returned bit for bit.
  POLYCBF_CORRECTED,   // The nearest safe input is returned.
  POLYCBF_RECOVERING,  // The state is outside the set, or past an open side.
  POLYCBF_INFEASIBLE,  // No input meets the condition. The set is not proved.
  POLYCBF_INVALID      // A value was not finite, so the fallback took the nominal input's place.
} polycbf_status;

// Returns a status as the stream format spells it.
static inline const char *polycbf_status_word(polycbf_status status) {
  switch (status) {
    case POLYCBF_PASSED: return "passed";
    case POLYCBF_CORRECTED: return "corrected";
    case POLYCBF_RECOVERING: return "recovering";
    case POLYCBF_INFEASIBLE: return "infeasible";
    case POLYCBF_INVALID: break;
  }
  return "invalid";
}

#endif
