#define KERNEL ONE_AXIS
#define STATES 2
#define MOST_INPUTS 1
#define INPUTS 1
#include "define_kernel.h"
