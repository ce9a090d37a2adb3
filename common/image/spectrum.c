#include "image/spectrum.h"

#include "base/parallel.h"

#include <complex.h>
#include <fftw3.h>

#define LINES_AT_ONCE 16

/* FFTW's planner is not thread-safe.  Plans use FFTW_ESTIMATE, since measured plans could give
 * different bits in each run.  */
G_LOCK_DEFINE_STATIC (planner);

typedef struct
{
  LatPlane *plane;
  fftwf_plan plan;
  gint length, n_lines;
  gsize along, between;
} Pass;

/* Lines are copied out, since FFTW is slow down the columns of a large plane.  */
static void
transform_lines (gpointer data, gint block)
{
  const Pass *pass = data;
  const gint count = MIN (LINES_AT_ONCE, pass->n_lines - block * LINES_AT_ONCE);
  const gsize size = (gsize) pass->length * LINES_AT_ONCE;
  gfloat *first = pass->plane->data + (gsize) block * LINES_AT_ONCE * pass->between,
         *lines = fftwf_alloc_real (size);

  if (count < LINES_AT_ONCE)
    memset (lines, 0, size * sizeof *lines);
  for (gint k = 0; k < count; k++)
    for (gint i = 0; i < pass->length; i++)
      lines[k * pass->length + i] = first[k * pass->between + i * pass->along];
  fftwf_execute_r2r (pass->plan, lines, lines);
  for (gint k = 0; k < count; k++)
    for (gint i = 0; i < pass->length; i++)
      first[k * pass->between + i * pass->along] = lines[k * pass->length + i];
  fftwf_free (lines);
}

static void
transform (LatPlane *plane, fftwf_r2r_kind kind)
{
  Pass passes[] = { { plane, NULL, plane->width, plane->height, 1, plane->width },
                    { plane, NULL, plane->height, plane->width, plane->width, 1 } };

  for (Pass *pass = passes; pass < passes + 2; pass++)
    {
      const gsize size = (gsize) pass->length * LINES_AT_ONCE;
      gfloat *model = fftwf_alloc_real (size);

      G_LOCK (planner);
      pass->plan
          = fftwf_plan_many_r2r (1, &pass->length, LINES_AT_ONCE, model, NULL, 1, pass->length,
                                 model, NULL, 1, pass->length, &kind, FFTW_ESTIMATE);
      G_UNLOCK (planner);
      lat_parallel_for ((pass->n_lines + LINES_AT_ONCE - 1) / LINES_AT_ONCE, 4 * size,
                        transform_lines, pass);
      G_LOCK (planner);
      fftwf_destroy_plan (pass->plan);
      G_UNLOCK (planner);
      fftwf_free (model);
    }
}

void
lat_dct (LatPlane *plane)
{
  transform (plane, FFTW_REDFT10);
}

void
lat_inverse_dct (LatPlane *plane)
{
  transform (plane, FFTW_REDFT01);
  lat_plane_scale (plane, 0.25f / (gfloat) lat_plane_size (plane), 0);
}

/* 2 cos (a) - 2, in a form that keeps its precision near 0.  */
static gfloat
axis_term (gint index, gint size)
{
  return (gfloat) (-4 * pow (sin (G_PI * index / (2.0 * size)), 2));
}

LatPlane *
lat_laplacian_spectrum (gint width, gint height)
{
  LatPlane *spectrum = lat_plane_new (width, height);

  for (gint u = 0; u < width; u++)
    spectrum->data[u] = axis_term (u, width);
  for (gint v = 1; v < height; v++)
    {
      const gfloat down = axis_term (v, height);

      for (gint u = 0; u < width; u++)
        lat_plane_row (spectrum, v)[u] = spectrum->data[u] + down;
    }
  return spectrum;
}

void
lat_gradient (const LatPlane *plane, LatPlane **across, LatPlane **down)
{
  *across = lat_plane_new_like (plane);
  *down = lat_plane_new_like (plane);
  for (gint y = 0; y < plane->height; y++)
    {
      const gfloat *row = lat_plane_row (plane, y),
                   *next = lat_plane_row (plane, MIN (y + 1, plane->height - 1));
      gfloat *dx = lat_plane_row (*across, y), *dy = lat_plane_row (*down, y);

      for (gint x = 0; x + 1 < plane->width; x++)
        dx[x] = row[x + 1] - row[x];
      dx[plane->width - 1] = 0;
      for (gint x = 0; x < plane->width; x++)
        dy[x] = next[x] - row[x];
    }
}

LatPlane *
lat_divergence (const LatPlane *across, const LatPlane *down)
{
  LatPlane *divergence = lat_plane_copy (across);

  lat_plane_add (divergence, 1, down);
  for (gint y = 0; y < across->height; y++)
    {
      gfloat *out = lat_plane_row (divergence, y);

      for (gint x = 1; x < across->width; x++)
        out[x] -= lat_plane_row (across, y)[x - 1];
      for (gint x = 0; y > 0 && x < across->width; x++)
        out[x] -= lat_plane_row (down, y - 1)[x];
    }
  return divergence;
}

void
lat_poisson_solve (LatPlane *divergence, const LatPlane *spectrum)
{
  lat_dct (divergence);
  LAT_EACH (i, divergence)
    divergence->data[i] /= lat_min (spectrum->data[i], -LAT_TINY);
  divergence->data[0] = 0;
  lat_inverse_dct (divergence);
}

static gboolean
is_quick (gint size)
{
  for (gint factor = 2; factor <= 7; factor++)
    while (size % factor == 0)
      size /= factor;
  return size == 1;
}

gint
lat_quick_size (gint size)
{
  for (gint distance = 0;; distance++)
    {
      if (is_quick (size + distance))
        return size + distance;
      if (is_quick (size - distance))
        return size - distance;
    }
}

struct LatFourier
{
  gint width, height; /* of the picture */
  gint columns, rows; /* padded, so that nothing wraps round */
  fftw_complex *terms;
};

static gint
padded_size (gint size)
{
  gint padded = 2 * size;

  while (!is_quick (padded))
    padded += 2;
  return padded;
}

static gsize
n_terms (const LatFourier *fourier)
{
  return (gsize) fourier->rows * (fourier->columns / 2 + 1);
}

static void
execute_once (fftw_plan plan)
{
  fftw_execute (plan);
  G_LOCK (planner);
  fftw_destroy_plan (plan);
  G_UNLOCK (planner);
}

static LatFourier *
fourier_of (const LatPlane *plane, gboolean mirrored)
{
  LatFourier *fourier = g_new (LatFourier, 1);
  const gint columns = padded_size (plane->width), rows = padded_size (plane->height);
  gdouble *padded = fftw_alloc_real ((gsize) columns * rows);

  *fourier = (LatFourier){ plane->width, plane->height, columns, rows, NULL };
  fourier->terms = fftw_alloc_complex (n_terms (fourier));
  for (gint y = 0; y < rows; y++)
    for (gint x = 0; x < columns; x++)
      {
        const gint across = mirrored ? MIN (x, columns - x) : x,
                   down = mirrored ? MIN (y, rows - y) : y;

        padded[(gsize) y * columns + x] = across < plane->width && down < plane->height
                                              ? lat_plane_row (plane, down)[across]
                                              : 0;
      }
  G_LOCK (planner);
  fftw_plan plan = fftw_plan_dft_r2c_2d (rows, columns, padded, fourier->terms, FFTW_ESTIMATE);
  G_UNLOCK (planner);
  execute_once (plan);
  fftw_free (padded);
  return fourier;
}

LatFourier *
lat_fourier_of_picture (const LatPlane *plane)
{
  return fourier_of (plane, FALSE);
}

LatFourier *
lat_fourier_of_kernel (const LatPlane *quadrant)
{
  return fourier_of (quadrant, TRUE);
}

LatPlane *
lat_fourier_convolve (const LatFourier *picture, const LatFourier *kernel)
{
  const gsize size = (gsize) picture->columns * picture->rows;
  fftw_complex *product = fftw_alloc_complex (n_terms (picture));
  gdouble *padded = fftw_alloc_real (size);
  LatPlane *result = lat_plane_new (picture->width, picture->height);

  /* A symmetric kernel's transform is real.  */
  for (gsize i = 0; i < n_terms (picture); i++)
    product[i] = picture->terms[i] * (creal (kernel->terms[i]) / (gdouble) size);
  G_LOCK (planner);
  fftw_plan plan
      = fftw_plan_dft_c2r_2d (picture->rows, picture->columns, product, padded, FFTW_ESTIMATE);
  G_UNLOCK (planner);
  execute_once (plan);
  for (gint y = 0; y < result->height; y++)
    for (gint x = 0; x < result->width; x++)
      lat_plane_row (result, y)[x] = (gfloat) fmax (padded[(gsize) y * picture->columns + x], 0);
  fftw_free (padded);
  fftw_free (product);
  return result;
}

void
lat_fourier_free (LatFourier *fourier)
{
  fftw_free (fourier->terms);
  g_free (fourier);
}
