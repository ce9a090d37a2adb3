/* The fitted veil, a method of our own.  A veil is a very wide blur of the picture itself, and
 * cannot exceed the picture's local minima, which are called the envelope here.  A linear program
 * finds the largest mixture of wide blurs that stays below the envelope.  The result is then scaled
 * down unless many shadows come close to it, as they do under a real veil.  */
#include "flare/veil.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "flare/outside.h"
#include "image/blur.h"
#include "image/resize.h"
#include "image/spectrum.h"

#define VEIL_SIDE 192
#define ENVELOPE_SIDE 768
#define N_POWER_LAWS 3
#define N_KERNELS 7
#define N_TERMS (N_KERNELS + LAT_OUTSIDE_GLOWS)
#define OUTSIDE_ADVANTAGE 1.4f /* a sun outside the frame must explain this many times as much */
#define AUTO_CORE 3.0f         /* widens the core: flare nearer a light is fitted as glow */

#define MOST_TINT 1.5f

/* A cell that says nothing about the veil.  */
#define UNKNOWN 1e30f

#define MOST_BORDER 0.4f       /* of a picture; more black is the scene's own */
#define NARROWEST_BELL 0.08f   /* of the long side; each next is twice as wide */
#define SUPPORT_PERCENT 99.3   /* a veil must come close to about a hundred cells, not just one */
#define TINT_SUPPORT_FROM 0.7f /* a channel gets more veil only if its shadows lie this near */
#define TINT_SUPPORT_TO 0.9f
#define SAFE_SHARE 0.95f       /* of the veil that would just fit: no shadow becomes quite black */
#define VEIL_SUPPORT_FROM 0.5f /* with less, the picture is clean and is left alone */
#define VEIL_SUPPORT_TO 0.85f
#define CAST_PERCENT 99.9 /* a saved spread's veil must stay below this share of the envelope */

typedef struct
{
  LatPlane *envelope[3];
  LatFourier *light[3];
} Evidence;

void
lat_flare_light (LatPicture *picture, gint side, LatPlane *rgb[3])
{
  const LatPicture *small = lat_picture_within (picture, side);
  gfloat to_srgb[9];

  lat_space_matrix (picture->source.space, lat_srgb (), to_srgb);
  for (gint c = 0; c < 3; c++)
    {
      rgb[c] = lat_plane_new_filled (small->source.width, small->source.height, 0);
      for (gint k = 0; k < 3; k++)
        lat_plane_add (rgb[c], to_srgb[3 * c + k], small->rgb[k]);
      LAT_EACH (i, rgb[c])
        rgb[c]->data[i] = lat_max (rgb[c]->data[i], 0) * (small->alpha ? small->alpha->data[i] : 1);
    }
}

/* A mask that is 1 on transparent pixels, and on black borders such as those round a panorama or a
 * scan.  */
static LatPlane *
find_void (const LatPicture *small)
{
  g_autoptr (LatPlane) luminance = lat_picture_luminance (small);
  LatPlane *absent = lat_plane_new_filled (luminance->width, luminance->height, 0);

  for (gint side = 0; side < 4; side++)
    {
      const gint length = side % 2 ? absent->width : absent->height,
                 extent = side % 2 ? absent->height : absent->width;

      for (gint along = 0; along < length; along++)
        for (gint depth = 0; depth < extent; depth++)
          {
            const gint inward = side < 2 ? depth : extent - 1 - depth,
                       i
                       = side % 2 ? inward * absent->width + along : along * absent->width + inward;

            if (luminance->data[i] > 0)
              break;
            absent->data[i] = 1;
          }
    }
  /* That much black is the scene's own, and shows that there is no veil.  */
  if (lat_plane_mean (absent, NULL) > MOST_BORDER)
    lat_plane_scale (absent, 0, 0);
  if (small->alpha)
    LAT_EACH (i, absent)
      absent->data[i] = lat_max (absent->data[i], (gfloat) (small->alpha->data[i] < 0.999f));
  lat_plane_replace (&absent, lat_dilate (absent, 2));
  return absent;
}

/* Lifts each pixel that is darker than all its neighbours, since it is dead or noise.  */
static LatPlane *
without_pits (const LatPlane *plane)
{
  LatPlane *filled = lat_plane_new_like (plane);

  for (gint y = 0; y < plane->height; y++)
    for (gint x = 0; x < plane->width; x++)
      {
        gfloat around = UNKNOWN;

        for (gint k = -2; k <= 2; k += 4)
          around = lat_min3 (around, lat_plane_at (plane, lat_mirror (x + k, plane->width), y),
                             lat_plane_at (plane, x, lat_mirror (y + k, plane->height)));
        lat_plane_row (filled, y)[x] = lat_max (lat_plane_row (plane, y)[x], around);
      }
  return filled;
}

static LatPlane *
dark_envelope (const LatPlane *light, const LatPlane *absent, gint width, gint height)
{
  g_autoptr (LatPlane) darkest = without_pits (light);
  LatPlane *envelope = lat_plane_new (width, height);

  lat_plane_replace (&darkest, lat_box_blur (darkest, 1));
  lat_plane_add (darkest, UNKNOWN, absent);
  lat_plane_replace (&darkest, lat_erode (darkest, MAX (light->width / width / 2, 1)));
  for (gint y = 0; y < height; y++)
    for (gint x = 0; x < width; x++)
      lat_plane_row (envelope, y)[x]
          = lat_plane_at (darkest, (2 * x + 1) * light->width / (2 * width),
                          (2 * y + 1) * light->height / (2 * height));
  return envelope;
}

static Evidence
gather (LatPicture *picture)
{
  g_autoptr (LatPlane) absent = find_void (lat_picture_within (picture, ENVELOPE_SIDE));
  LatPlane *fine[3], *coarse[3];
  Evidence evidence;

  lat_flare_light (picture, ENVELOPE_SIDE, fine);
  lat_flare_light (picture, VEIL_SIDE, coarse);
  for (gint c = 0; c < 3; c++)
    {
      const gfloat floor = lat_max (1e-6f * lat_plane_mean (coarse[c], NULL), LAT_TINY);

      evidence.light[c] = lat_fourier_of_picture (coarse[c]);
      evidence.envelope[c] = dark_envelope (fine[c], absent, coarse[c]->width, coarse[c]->height);
      LAT_EACH (i, coarse[c])
        evidence.envelope[c]->data[i] = lat_max (evidence.envelope[c]->data[i], floor);
      lat_plane_free (fine[c]);
      lat_plane_free (coarse[c]);
    }
  return evidence;
}

static void
clear_evidence (Evidence *evidence)
{
  for (gint c = 0; c < 3; c++)
    {
      lat_plane_free (evidence->envelope[c]);
      lat_fourier_free (evidence->light[c]);
    }
}

/* Fills DENSITY with kernel K: one of three power laws, three Gaussians and a constant, each
 * normalised to a sum of 1.  Steeper laws are left out, since they fit under any picture, with or
 * without flare.  */
static void
shape_kernel (gint k, gfloat core, gint width, gint height, gfloat *density)
{
  gdouble total = 0;

  for (gint point = 0; point < LAT_SPREAD_POINTS; point++)
    {
      const gfloat radius = lat_spread_radius (point);

      if (k < N_POWER_LAWS)
        density[point] = powf (1 + lat_square (radius / core), -(1 + 0.5f * (gfloat) k) / 2);
      else
        density[point]
            = k + 1 < N_KERNELS ? lat_bell (radius / ldexpf (NARROWEST_BELL, k - N_POWER_LAWS)) : 1;
    }

  g_autoptr (LatPlane) quadrant = lat_spread_kernel (density, width, height);
  for (gint y = 0; y < height; y++)
    for (gint x = 0; x < width; x++)
      total += (x ? 2.0 : 1.0) * (y ? 2 : 1) * lat_plane_row (quadrant, y)[x];
  for (gint point = 0; point < LAT_SPREAD_POINTS; point++)
    density[point] /= (gfloat) total;
}

static LatFourier *
transform_kernel (const gfloat *density, const LatPlane *model)
{
  g_autoptr (LatPlane) quadrant = lat_spread_kernel (density, model->width, model->height);

  return lat_fourier_of_kernel (quadrant);
}

typedef struct
{
  const Evidence *evidence;
  gfloat core;
  gfloat densities[N_KERNELS][LAT_SPREAD_POINTS];
  LatPlane *blurred[N_TERMS][3];
  gint n_terms;
} Mixture;

static void
blur_by_kernel (gpointer data, gint k)
{
  Mixture *mixture = data;
  const LatPlane *grid = mixture->evidence->envelope[0];

  shape_kernel (k, mixture->core, grid->width, grid->height, mixture->densities[k]);

  g_autoptr (LatFourier) kernel = transform_kernel (mixture->densities[k], grid);
  for (gint c = 0; c < 3; c++)
    mixture->blurred[k][c] = lat_fourier_convolve (mixture->evidence->light[c], kernel);
}

static void
add_outside_sun (Mixture *mixture)
{
  LatPlane *glows[LAT_OUTSIDE_GLOWS];

  lat_outside_glows (mixture->evidence->envelope[1], glows);
  for (gint k = 0; k < LAT_OUTSIDE_GLOWS; k++, mixture->n_terms++)
    for (gint c = 0; c < 3; c++)
      mixture->blurred[mixture->n_terms][c] = c ? lat_plane_copy (glows[k]) : glows[k];
}

/* Solves for the WEIGHTS of the terms.  Returns the mean share of the envelope that the veil makes
 * up, summed over the channels.  */
static gdouble
fit_mixture (const Mixture *mixture, gfloat limit, gdouble *weights)
{
  const gsize n_cells = lat_plane_size (mixture->evidence->envelope[0]);
  const gint n_terms = mixture->n_terms;
  g_autofree gfloat *rows = g_new (gfloat, (3 * n_cells + 2) * n_terms);
  gdouble gains[N_TERMS] = { 0 }, explained = 0;

  for (gint k = 0; k < n_terms; k++)
    {
      for (gint c = 0; c < 3; c++)
        for (gsize i = 0; i < n_cells; i++)
          {
            const gfloat share
                = mixture->blurred[k][c]->data[i] / mixture->evidence->envelope[c]->data[i];

            rows[(c * n_cells + i) * n_terms + k] = share;
            gains[k] += share / (gdouble) n_cells;
          }
      /* The limit applies to light inside the picture, so it excludes an outside sun.  That sun's
       * glows are at their largest strength already, so their weights sum to at most 1.  */
      rows[3 * n_cells * n_terms + k] = k < N_KERNELS ? 1 / limit : 0;
      rows[(3 * n_cells + 1) * n_terms + k] = (gfloat) (k >= N_KERNELS);
    }
  lat_maximise (rows, 3 * n_cells + 2, n_terms, gains, weights);
  for (gint k = 0; k < n_terms; k++)
    explained += gains[k] * weights[k];
  return explained;
}

/* The PERCENT percentile of the ratio of VEIL to ENVELOPE.  */
static gfloat
closeness (const LatPlane *veil, const LatPlane *envelope, gdouble percent)
{
  g_autoptr (LatPlane) shares = lat_plane_new_like (veil);

  LAT_EACH (i, veil)
    shares->data[i] = veil->data[i] / envelope->data[i];
  return lat_plane_percentile (shares, NULL, percent);
}

static void
scale_channel (LatSpread *spread, LatPlane *veil[3], gint channel, gfloat factor)
{
  lat_plane_scale (veil[channel], factor, 0);
  for (gint point = 0; point < LAT_SPREAD_POINTS; point++)
    spread->density[channel][point] *= factor;
}

/* Scales each channel's veil, for two reasons.  A lens coating tints the veil, so one channel may
 * have more than the common mixture.  And many shadows come close to a real veil, whereas in a
 * clean picture only the darkest does; the veil is then faded out.  */
static void
weigh_channels (const Evidence *evidence, LatSpread *spread, LatPlane *veil[3])
{
  gfloat support[3], reach[3], tints[3], fit = 0;

  for (gint c = 0; c < 3; c++)
    {
      reach[c] = closeness (veil[c], evidence->envelope[c], 100);
      support[c] = closeness (veil[c], evidence->envelope[c], SUPPORT_PERCENT);
    }
  for (gint c = 0; c < 3; c++)
    {
      const gfloat room = lat_clamp (
          lat_max3 (reach[0], reach[1], reach[2]) / lat_max (reach[c], 1e-3f), 1, MOST_TINT);

      tints[c] = lat_mix (1, room,
                          lat_smoothstep (TINT_SUPPORT_FROM, TINT_SUPPORT_TO, support[c] * room));
      fit += tints[c] * support[c] / 3;
    }

  for (gint c = 0; c < 3; c++)
    scale_channel (spread, veil, c,
                   SAFE_SHARE * tints[c]
                       * lat_smoothstep (VEIL_SUPPORT_FROM, VEIL_SUPPORT_TO, fit));
}

void
lat_fit_veil (LatPicture *picture, const LatFlareSettings *settings, LatSpread *spread,
              LatPlane *veil[3])
{
  Evidence evidence = gather (picture);
  Mixture mixture
      = { .evidence = &evidence,
          .core = (gfloat) settings->core * (settings->method == LAT_FLARE_AUTO ? AUTO_CORE : 1),
          .n_terms = N_KERNELS };
  gdouble weights[N_TERMS] = { 0 };

  lat_parallel_for (N_KERNELS, LAT_HEAVY, blur_by_kernel, &mixture);

  const gdouble explained = fit_mixture (&mixture, (gfloat) settings->limit, weights);

  if (settings->method == LAT_FLARE_AUTO)
    {
      gdouble with_sun[N_TERMS];

      add_outside_sun (&mixture);
      if (lat_trace ("flare.outside-advantage",
                     fit_mixture (&mixture, (gfloat) settings->limit, with_sun)
                         / fmax (explained, 1e-9))
          > OUTSIDE_ADVANTAGE)
        memcpy (weights, with_sun, sizeof weights);
    }
  memset (spread, 0, sizeof *spread);
  for (gint c = 0; c < 3; c++)
    {
      veil[c] = lat_plane_new_filled (evidence.envelope[c]->width, evidence.envelope[c]->height, 0);
      for (gint k = 0; k < mixture.n_terms; k++)
        {
          lat_plane_add (veil[c], (gfloat) weights[k], mixture.blurred[k][c]);
          lat_plane_free (mixture.blurred[k][c]);
          for (gint point = 0; k < N_KERNELS && point < LAT_SPREAD_POINTS; point++)
            spread->density[c][point] += (gfloat) weights[k] * mixture.densities[k][point];
        }
    }
  weigh_channels (&evidence, spread, veil);
  clear_evidence (&evidence);
}

void
lat_cast_veil (LatPicture *picture, LatSpread *spread, LatPlane *veil[3])
{
  Evidence evidence = gather (picture);
  gfloat excess = 1;

  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatFourier) kernel = transform_kernel (spread->density[c], evidence.envelope[c]);

      veil[c] = lat_fourier_convolve (evidence.light[c], kernel);
      excess = lat_max (closeness (veil[c], evidence.envelope[c], CAST_PERCENT), excess);
      LAT_EACH (i, veil[c])
        veil[c]->data[i] = lat_min (veil[c]->data[i], UNKNOWN);
    }
  for (gint c = 0; c < 3; c++)
    scale_channel (spread, veil, c, 1 / excess);
  clear_evidence (&evidence);
}
