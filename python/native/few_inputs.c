#define KERNEL FEW_INPUTS
#define MOST_INPUTS SEVERAL
#include "define_kernel.h"
