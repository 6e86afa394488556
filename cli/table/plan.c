#include "table/plan.h"

#include "common/memory.h"

#include <stdlib.h>

void table_plan_free(table_plan *plan)
{
    for (size_t cell = 0; plan->cells != NULL && cell < plan->width; cell++) {
        free(plan->cells[cell].name);
    }
    for (size_t slot = 0; plan->names != NULL && slot < plan->layout.columns; slot++) {
        free(plan->names[slot]);
    }
    free(plan->cells);
    free(plan->names);
    free(plan->time_name);
    free(plan->heading);
    free(plan->summary);
}

void plan_name_values(table_plan *plan)
{
    const size_t count = plan->layout.columns;
    plan->names = allocate(count, sizeof *plan->names);
    for (const cell_plan *cell = plan->cells; cell < plan->cells + plan->width; cell++) {
        if (cell->role == ROLE_VALUE) {
            plan->names[cell->slot] = *cell->name != '\0' ? copy_text(cell->name)
                                      : count == 1        ? copy_text("value")
                                                          : format_text("value%zu", cell->slot + 1);
        }
    }
    plan->layout.names = (const char *const *)plan->names;
    plan->layout.time_name = plan->time_name != NULL ? plan->time_name : "time";
}

char *describe_cell(const table_plan *plan, size_t cell)
{
    const char *name = cell < plan->width ? plan->cells[cell].name : "";
    return *name == '\0' ? format_text("column %zu", cell + 1)
                         : format_text("column %zu (%.60s)", cell + 1, name);
}

char *describe_doubtful_mark(const table_plan *plan, const char *number)
{
    return format_text("'%.40s' may hold a fraction or thousands; %s", number,
                       plan->is_strict ? "remove a thousands separator, or add a 0 to a fraction"
                                       : "say which with --decimal point or --decimal comma");
}

size_t rows_per_block(size_t columns)
{
    enum { BLOCK_CELLS = 1 << 16 };
    return BLOCK_CELLS / (columns + 2) + 1;
}
