/* The field is the same in all channels.  A coloured field would spread colour errors from the
 * areas that two frames share to those that only one of them shows.  */
#include "merge/exposure/evening.h"

#include "image/blur.h"
#include "image/resize.h"

#define GRID_SIDE 128
#define SMOOTHING 0.045 /* of the long side */
#define LARGEST_STOPS 1.0f

/* A ratio with this relative error has half the weight of an exact one.  */
#define TOLERABLE_ERROR 0.05f

/* The field fades toward 0 where the weights are less than this.  */
#define PRIOR_WEIGHT 0.02f

/* The field is dropped if it removes less than the first share of the residual, and applied in full
 * from the second.  */
#define IMPROVEMENT_FROM 0.1f
#define IMPROVEMENT_TO 0.3f

/* The weight of each pixel's ratio.  It depends only on the bright frame's code, since weights from
 * the dark frame would favour its noise peaks.  */
static LatPlane *
ratio_weights (const LatShot *dark, const LatShot *bright)
{
  LatPlane *weight = lat_plane_product (dark->cover, bright->cover);
  gfloat of_dark[LAT_LEVELS], by_level[LAT_LEVELS];

  lat_shot_variances (dark, of_dark);
  lat_shot_variances (bright, by_level);
  for (gint level = 0, dark_level = 0; level < LAT_LEVELS; level++)
    {
      const gfloat light = lat_shot_light_at (bright, (gfloat) level / (LAT_LEVELS - 1));

      while (dark_level < level
             && lat_shot_light_at (dark, (gfloat) dark_level / (LAT_LEVELS - 1)) < light)
        dark_level++;
      by_level[level] = 1
                        / (1
                           + (by_level[level] + of_dark[dark_level])
                                 / (lat_square (TOLERABLE_ERROR * light) + LAT_TINY));
    }
  LAT_EACH (i, weight)
    weight->data[i] *= by_level[lat_level (bright->peak->data[i])];
  return weight;
}

/* The weighted sums of the shot's light over the cells of GRID.  */
static LatPlane *
cell_sums (const LatShot *shot, const LatPlane *weight, const LatPlane *grid)
{
  g_autoptr (LatPlane) sum = lat_shot_light (shot, 1);

  for (gint c = 0; c < 3; c += 2)
    {
      g_autoptr (LatPlane) light = lat_shot_light (shot, c);

      lat_plane_add (sum, 0.5f, light);
    }
  return lat_resize_weighted (sum, weight, grid->width, grid->height);
}

/* Adds to FIELD the weighted local mean of STOPS minus FIELD.  */
static void
refine_field (LatPlane *field, const LatPlane *stops, const LatPlane *weight, gdouble sigma,
              gfloat prior)
{
  g_autoptr (LatPlane) sum = lat_plane_new_like (field), total = lat_gaussian_blur (weight, sigma);

  LAT_EACH (i, sum)
    sum->data[i] = weight->data[i] * (stops->data[i] - field->data[i]);
  lat_plane_replace (&sum, lat_gaussian_blur (sum, sigma));
  LAT_EACH (i, sum)
    field->data[i] += sum->data[i] / (total->data[i] + prior);
}

/* Fits a smooth field to STOPS by reweighted least squares, from broad to fine.  Outliers are
 * moving objects, and lose their weight.  */
static LatPlane *
fit_field (const LatPlane *stops, const LatPlane *weight)
{
  static const gfloat tolerances[] = { 1, 0.5f, 0.25f }; /* in stops */
  const gdouble sigma = SMOOTHING * MAX (stops->width, stops->height);
  g_autoptr (LatPlane) robust = lat_plane_new_like (weight);
  LatPlane *field = lat_plane_new_filled (stops->width, stops->height, 0);

  for (gsize round = 0; round < G_N_ELEMENTS (tolerances); round++)
    {
      LAT_EACH (i, robust)
        robust->data[i]
            = weight->data[i]
              * lat_square (lat_max (
                  1 - lat_square ((stops->data[i] - field->data[i]) / tolerances[round]), 0));
      lat_plane_scale (field, 0, 0);
      refine_field (field, stops, robust, 8 * sigma, PRIOR_WEIGHT / 4);
      refine_field (field, stops, robust, 2.5 * sigma, PRIOR_WEIGHT / 2);
      refine_field (field, stops, robust, sigma, PRIOR_WEIGHT);
    }
  return field;
}

/* The share of the residual STOPS that FIELD removes.  Residuals are clamped, so that neither
 * moving objects nor negligible errors decide.  */
static gfloat
improvement (const LatPlane *field, const LatPlane *stops, const LatPlane *weight)
{
  gdouble before = LAT_TINY, after = LAT_TINY;

  LAT_EACH (i, field)
    {
      before += weight->data[i]
                * lat_clamp (fabsf (stops->data[i]), TOLERABLE_ERROR / 4, 4 * TOLERABLE_ERROR);
      after += weight->data[i]
               * lat_clamp (fabsf (stops->data[i] - field->data[i]), TOLERABLE_ERROR / 4,
                            4 * TOLERABLE_ERROR);
    }
  return (gfloat) lat_trace ("earned.even", 1 - after / before);
}

static void
even_shot (LatShot *shot, const LatShot *neighbour, gpointer data G_GNUC_UNUSED)
{
  g_autoptr (LatPlane) fine = ratio_weights (MIN (shot, neighbour), MAX (shot, neighbour));
  gint width = fine->width, height = fine->height;

  lat_limit_size (&width, &height, GRID_SIDE);

  g_autoptr (LatPlane) weight = lat_resize (fine, width, height),
                       own = cell_sums (shot, fine, weight),
                       stops = cell_sums (neighbour, fine, weight);
  LAT_EACH (i, stops)
    stops->data[i] = lat_log2 (stops->data[i]) - lat_log2 (own->data[i]);

  g_autoptr (LatPlane) field = fit_field (stops, weight);
  const gfloat share
      = lat_smoothstep (IMPROVEMENT_FROM, IMPROVEMENT_TO, improvement (field, stops, weight));
  /* If the user gave the exposures, the field must not change the frame's median.  */
  const gfloat held = shot->origin == LAT_STOPS_GIVEN ? lat_plane_percentile (field, NULL, 50) : 0;

  LAT_EACH (i, field)
    field->data[i]
        = lat_exp2 (share * lat_clamp (field->data[i] - held, -LARGEST_STOPS, LARGEST_STOPS));
  if (share > 0)
    shot->gain_field = g_steal_pointer (&field);
}

void
lat_even_out (LatShot *shots, gint n_shots, gint kept)
{
  lat_walk_outward (shots, n_shots, kept, even_shot, NULL);
}
