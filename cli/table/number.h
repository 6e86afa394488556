/* Decimal numbers as tables write them, for the code outside this folder. */
#ifndef CLI_TABLE_NUMBER_H
#define CLI_TABLE_NUMBER_H

#include "table/cell/number.h"

#endif
