#include "base/numeric.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_statistics_float.h>

gfloat
lat_select (gfloat *values, gsize count, gdouble percent)
{
  if (count == 0)
    return 0;
  return gsl_stats_float_select (values, 1, count,
                                 (gsize) round (percent / 100 * (gdouble) (count - 1)));
}

LatSystem *
lat_system_new (gint size)
{
  LatSystem *system = g_new (LatSystem, 1);

  *system = (LatSystem){ size, g_new0 (gdouble, (gsize) size * size), g_new0 (gdouble, size) };
  return system;
}

void
lat_system_free (LatSystem *system)
{
  g_free (system->matrix);
  g_free (system->vector);
  g_free (system);
}

void
lat_system_add (LatSystem *system, gint count, const gint *unknowns, const gdouble *factors,
                gdouble target, gdouble weight)
{
  for (gint i = 0; i < count; i++)
    {
      const gint row = unknowns ? unknowns[i] : i;
      const gdouble weighted = weight * factors[i];
      gdouble *cells = system->matrix + (gsize) row * system->size;

      system->vector[row] += weighted * target;
      if (!unknowns)
        for (gint j = 0; j <= i; j++)
          cells[j] += weighted * factors[j];
      else
        for (gint j = 0; j < count; j++)
          if (unknowns[j] <= row)
            cells[unknowns[j]] += weighted * factors[j];
    }
}

gboolean
lat_system_solve (LatSystem *system, gdouble *solution)
{
  gsl_matrix_view matrix = gsl_matrix_view_array (system->matrix, system->size, system->size);
  gsl_vector_view vector = gsl_vector_view_array (system->vector, system->size);

  gsl_set_error_handler_off (); /* the default aborts on a singular matrix */
  if (gsl_linalg_cholesky_decomp1 (&matrix.matrix) != GSL_SUCCESS
      || gsl_linalg_cholesky_svx (&matrix.matrix, &vector.vector) != GSL_SUCCESS)
    return FALSE;
  for (gint i = 0; i < system->size; i++)
    if (!isfinite (system->vector[i]))
      return FALSE;
  memcpy (solution, system->vector, system->size * sizeof *solution);
  return TRUE;
}
