/* Ward's method, from Reinhard, Ward, Pattanaik and Debevec, "High Dynamic Range Imaging", 2005,
 * section 4.8.  For each distance, it takes the pixel that is darkest relative to the hot pixels at
 * that distance from it, and assumes that this pixel shows flare alone.  A cubic in 1/r is fitted
 * to those pixels.  */
#include "flare/veil.h"

#include "base/numeric.h"
#include "base/parallel.h"

#define PSF_SIDE 128
#define NEAREST 3
#define FARTHEST 64
#define N_DISTANCES (3 * PSF_SIDE / 2) /* past the diagonal */
#define N_TERMS 4

typedef struct
{
  gint x, y;
  gfloat luminance, rgb[3];
} Hot;

typedef struct
{
  LatPlane *rgb[3], *luminance; /* LUMINANCE is 0 on pixels to ignore */
  GArray *hot;
  gfloat hot_level;
  guint8 distances[PSF_SIDE][PSF_SIDE]; /* rounded, by offset */
  gfloat *facing; /* for each pixel and radius, the hot luminance at that distance */
  gfloat psf[PSF_SIDE][PSF_SIDE]; /* by offset */
  LatPlane **veil;
} Fit;

static void
find_hot_pixels (Fit *fit, gfloat threshold)
{
  gfloat least = G_MAXFLOAT;

  LAT_EACH (i, fit->luminance)
    if (fit->luminance->data[i] > 0)
      least = lat_min (least, fit->luminance->data[i]);
  fit->hot_level = least * threshold;
  LAT_EACH (i, fit->luminance)
    if (fit->luminance->data[i] > fit->hot_level)
      {
        const Hot hot = { (gint) (i % fit->luminance->width),
                          (gint) (i / fit->luminance->width),
                          fit->luminance->data[i],
                          { fit->rgb[0]->data[i], fit->rgb[1]->data[i], fit->rgb[2]->data[i] } };

        g_array_append_val (fit->hot, hot);
      }
}

static void
face_row (gpointer data, gint y)
{
  const Fit *fit = data;

  for (gint x = 0; x < fit->luminance->width; x++)
    {
      gfloat *facing = fit->facing + ((gsize) y * fit->luminance->width + x) * N_DISTANCES;

      for (const Hot *hot = (Hot *) fit->hot->data; hot < (Hot *) fit->hot->data + fit->hot->len;
           hot++)
        facing[fit->distances[ABS (hot->y - y)][ABS (hot->x - x)]] += hot->luminance;
    }
}

/* Fills PIXELS with the index of each radius's darkest pixel, and returns their number.  Radii at
 * which the spread function would rise are skipped.  */
static gint
find_minima (const Fit *fit, gsize *pixels)
{
  gfloat last = G_MAXFLOAT;
  gint count = 0;

  for (gint radius = NEAREST; radius <= FARTHEST; radius++)
    {
      gfloat least = last;

      LAT_EACH (i, fit->luminance)
        {
          const gfloat own = fit->luminance->data[i], faced = fit->facing[i * N_DISTANCES + radius];

          if (own > 0 && own <= fit->hot_level && faced > 0 && own / faced < least)
            {
              least = own / faced;
              pixels[count] = i;
            }
        }
      count += least < last;
      last = least;
    }
  return count;
}

static void
fit_cubic (const Fit *fit, gdouble terms[N_TERMS])
{
  gsize pixels[FARTHEST + 1];
  const gint count = find_minima (fit, pixels), n_terms = count < N_TERMS ? 1 : N_TERMS;
  g_autoptr (LatSystem) system = lat_system_new (n_terms);

  for (gint n = 0; n < count; n++)
    {
      const gint x = (gint) (pixels[n] % fit->luminance->width),
                 y = (gint) (pixels[n] / fit->luminance->width);
      gdouble factors[N_TERMS] = { 0 };

      for (const Hot *hot = (Hot *) fit->hot->data; hot < (Hot *) fit->hot->data + fit->hot->len;
           hot++)
        {
          const gdouble nearness = 1 / fmax (hypot (hot->x - x, hot->y - y), NEAREST);
          gdouble term = hot->luminance / fit->luminance->data[pixels[n]];

          for (gint k = 0; k < N_TERMS; k++)
            {
              factors[k] += term;
              term *= nearness;
            }
        }
      /* Fit relative errors.  Absolute ones would be dominated by the pixels beside a lamp.  */
      lat_system_add (system, n_terms, NULL, factors, 1, 1);
    }
  for (gint k = 0; k < n_terms; k++)
    system->matrix[k * n_terms + k] *= 1 + 1e-10;
  lat_system_solve (system, terms);
}

/* The cubic at DISTANCE pixels, made non-negative and non-increasing.  */
static gfloat
psf_at (const gdouble terms[N_TERMS], gdouble distance)
{
  gdouble least = INFINITY;

  for (gint radius = NEAREST; radius <= MAX ((gint) ceil (distance), NEAREST); radius++)
    {
      const gdouble nearness = 1 / fmax (fmin (radius, distance), NEAREST);

      const gdouble value
          = terms[0] + nearness * (terms[1] + nearness * (terms[2] + nearness * terms[3]));

      /* With fmin(), GCC 12 crashes on this loop for ARM64.  */
      least = MIN (value, least);
    }
  return (gfloat) fmax (least, 0);
}

static void
veil_row (gpointer data, gint y)
{
  const Fit *fit = data;

  for (gint x = 0; x < fit->luminance->width; x++)
    {
      gfloat sums[3] = { 0 };

      for (const Hot *hot = (Hot *) fit->hot->data; hot < (Hot *) fit->hot->data + fit->hot->len;
           hot++)
        for (gint c = 0; c < 3; c++)
          sums[c] += hot->rgb[c] * fit->psf[ABS (hot->y - y)][ABS (hot->x - x)];
      for (gint c = 0; c < 3; c++)
        lat_plane_row (fit->veil[c], y)[x] = sums[c];
    }
}

void
lat_fit_psf (LatPicture *picture, const LatFlareSettings *settings, LatSpread *spread,
             LatPlane *veil[3])
{
  const LatPicture *small = lat_picture_within (picture, PSF_SIDE);
  g_autofree Fit *fit = g_new0 (Fit, 1);
  g_autoptr (GArray) hot = fit->hot = g_array_new (FALSE, FALSE, sizeof (Hot));
  g_autoptr (LatPlane) luminance = fit->luminance = lat_picture_luminance (small);
  g_autofree gfloat *facing = fit->facing
      = g_new0 (gfloat, lat_plane_size (luminance) * N_DISTANCES);
  const gfloat side = (gfloat) MAX (luminance->width, luminance->height);
  gdouble terms[N_TERMS] = { 0 };
  gfloat excess = 1;

  lat_flare_light (picture, PSF_SIDE, fit->rgb);
  if (small->alpha)
    LAT_EACH (i, luminance)
      luminance->data[i] *= (gfloat) (small->alpha->data[i] > 0.999f);
  find_hot_pixels (fit, (gfloat) settings->threshold);
  for (gint i = 0; i < PSF_SIDE * PSF_SIDE; i++)
    fit->distances[i / PSF_SIDE][i % PSF_SIDE]
        = (guint8) lround (hypot (i % PSF_SIDE, floor ((gdouble) i / PSF_SIDE)));
  lat_parallel_for (luminance->height, (gsize) luminance->width * hot->len, face_row, fit);
  fit_cubic (fit, terms);

  for (gint y = 0; y < PSF_SIDE; y++)
    for (gint x = 0; x < PSF_SIDE; x++)
      fit->psf[y][x] = psf_at (terms, hypot (x, y));
  fit->veil = veil;
  for (gint c = 0; c < 3; c++)
    veil[c] = lat_plane_new_like (luminance);
  lat_parallel_for (luminance->height, (gsize) luminance->width * hot->len, veil_row, fit);

  for (gint c = 0; c < 3; c++)
    LAT_EACH (i, luminance)
      if (luminance->data[i] > 0 && fit->rgb[c]->data[i] > 0)
        excess = lat_max (excess, veil[c]->data[i] / fit->rgb[c]->data[i]);
  for (gint c = 0; c < 3; c++)
    {
      lat_plane_scale (veil[c], 1 / excess, 0);
      lat_plane_free (fit->rgb[c]);
      for (gint point = 0; point < LAT_SPREAD_POINTS; point++)
        spread->density[c][point]
            = psf_at (terms, side * lat_spread_radius (point)) * side * side / excess;
    }
}
