/* Order statistics and small linear systems, on GSL.  */
#pragma once

#include "base/base.h"

/* The value PERCENT of the way up VALUES, which it reorders; 0 when there are none.  */
gfloat lat_select (gfloat *values, gsize count, gdouble percent);

/* Normal equations of a linear least-squares problem, built up row by row.  */
typedef struct
{
  gint size;
  gdouble *matrix; /* by rows; only the lower triangle is kept */
  gdouble *vector;
} LatSystem;

/* For SIZE unknowns, with no equations yet.  */
LatSystem *lat_system_new (gint size);
void lat_system_free (LatSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatSystem, lat_system_free)

/* Asks, with WEIGHT, that the sum of FACTORS times their unknowns be TARGET.  UNKNOWNS gives
 * the index of each of the COUNT factors, or is NULL for the first COUNT in order.  */
void lat_system_add (LatSystem *system, gint count, const gint *unknowns, const gdouble *factors,
                     gdouble target, gdouble weight);

/* Uses SYSTEM up.  FALSE when it has no single solution.  */
gboolean lat_system_solve (LatSystem *system, gdouble *solution);
