#define KERNEL TWO_INPUTS
#define MOST_INPUTS 2
#define INPUTS 2
#include "define_kernel.h"
