/* Order statistics and small linear systems, on GSL.  */
#pragma once

#include "base/base.h"

/* Returns the PERCENT percentile of VALUES, or 0 if there are none.  Reorders VALUES.  */
gfloat lat_select (gfloat *values, gsize count, gdouble percent);

/* Normal equations of a linear least-squares problem, built up row by row.  */
typedef struct
{
  gint size;
  gdouble *matrix; /* by rows; only the lower triangle is kept */
  gdouble *vector;
} LatSystem;

/* A new system with SIZE unknowns and no equations.  */
LatSystem *lat_system_new (gint size);
void lat_system_free (LatSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatSystem, lat_system_free)

/* Adds the equation sum (FACTORS[i] * x[UNKNOWNS[i]]) = TARGET, of COUNT terms, with WEIGHT.  If
 * UNKNOWNS is NULL, the terms are those of the first COUNT unknowns.  */
void lat_system_add (LatSystem *system, gint count, const gint *unknowns, const gdouble *factors,
                     gdouble target, gdouble weight);

/* Writes the least-squares solution to SOLUTION, and overwrites SYSTEM in doing so.  Returns FALSE
 * if there is no unique solution.  */
gboolean lat_system_solve (LatSystem *system, gdouble *solution);
