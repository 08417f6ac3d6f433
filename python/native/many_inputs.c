#define KERNEL MANY_INPUTS
#define MOST_INPUTS LONGEST_VECTOR
#include "define_kernel.h"
