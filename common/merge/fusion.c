/* Mertens, Kautz and Van Reeth, "Exposure Fusion", 2007: a finished picture straight from the
 * aligned codes.  The weights are measured at the size of the analysis, where noise does not pass
 * for contrast, and are multiplied by the ghost masks.  */
#include "merge/fusion.h"

#include "merge/views.h"

#include "image/pyramid.h"
#include "image/resize.h"

/* Keeps grey and flat areas from losing all weight.  */
#define MEASURE_FLOOR 0.003f
#define BYTES_A_PIXEL 64

#define EXPOSEDNESS_SIGMA 0.2f /* the paper's */

/* The paper's weight of each pixel, at the reduced size, over the cropped canvas.  */
static LatPlane *
quality_of (const LatShotView *view, const LatMergeSettings *options)
{
  const LatShot *shot = view->shot;

  const gint reduction = shot->reduction;
  g_autoptr (LatPlane) grey = lat_plane_new_filled (shot->peak->width, shot->peak->height, 0);
  LatPlane *quality = lat_plane_new (MAX (view->source.width / reduction, 1),
                                     MAX (view->source.height / reduction, 1));

  for (gint c = 0; c < 3; c++)
    lat_plane_add (grey, 1 / 3.0f, shot->codes[c]);
  for (gint row = 0; row < quality->height; row++)
    for (gint column = 0; column < quality->width; column++)
      {
        const gint x = column + view->canvas->left / reduction,
                   y = row + view->canvas->top / reduction;
        const gfloat mean = lat_plane_at (grey, x, y);
        const gfloat contrast
            = fabsf (lat_plane_at (grey, x - 1, y) + lat_plane_at (grey, x + 1, y)
                     + lat_plane_at (grey, x, y - 1) + lat_plane_at (grey, x, y + 1) - 4 * mean);
        gfloat variance = 0, exposedness = 1;

        for (gint c = 0; c < 3; c++)
          {
            variance += lat_square (lat_plane_at (shot->codes[c], x, y) - mean) / 3;
            exposedness
                *= lat_bell ((lat_plane_at (shot->codes[c], x, y) - 0.5f) / EXPOSEDNESS_SIGMA);
          }
        lat_plane_row (quality, row)[column]
            = lat_pow (contrast + MEASURE_FLOOR, (gfloat) options->fusion_contrast)
              * lat_pow (sqrtf (variance) + MEASURE_FLOOR, (gfloat) options->fusion_saturation)
              * lat_pow (exposedness, (gfloat) options->fusion_exposedness);
      }
  return quality;
}

/* The shot's codes, and as alpha its weight before normalising.  */
static LatPicture *
weighted_frame (const LatCanvas *canvas, const LatShot *shot, const LatMergeSettings *options,
                LatPlane *cover, GError **error)
{
  const LatShotView view = lat_shot_view (canvas, shot);
  LatPicture *frame = lat_picture_render (&view.source, error);

  if (!frame)
    return NULL;

  g_autoptr (LatPlane) quality = quality_of (&view, options);
  lat_plane_replace (&quality, lat_resize (quality, view.source.width, view.source.height));
  LAT_EACH (i, quality)
    {
      cover->data[i] = lat_max (cover->data[i], frame->alpha->data[i]);
      frame->alpha->data[i] = frame->alpha->data[i] * quality->data[i] + LAT_TINY;
    }
  for (gint c = 0; c < 3; c++)
    LAT_EACH (i, quality)
      frame->rgb[c]->data[i] = lat_encode (frame->rgb[c]->data[i]);
  return frame;
}

LatPicture *
lat_fuse (const LatShot *shots, gint n_shots, const LatCanvas *canvas,
          const LatMergeSettings *options, GError **error)
{
  const gint width = canvas->width, height = canvas->height,
             reductions = (gint) log2 (MAX (MIN (width, height) / 3.0, 1));

  if (!lat_check_memory ((gdouble) BYTES_A_PIXEL * width * height, error))
    return NULL;

  g_autoptr (LatPlane) total = lat_plane_new_filled (width, height, 0),
                       cover = lat_plane_copy (total);
  for (gint j = 0; j < n_shots; j++)
    {
      g_autoptr (LatPicture) frame = weighted_frame (canvas, &shots[j], options, cover, error);

      if (!frame)
        return NULL;
      lat_plane_add (total, 1, frame->alpha);
    }

  g_autoptr (GPtrArray) sums = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_pyramid_free);
  for (gint c = 0; c < 3; c++)
    g_ptr_array_add (sums, lat_pyramid_zero (width, height, reductions));
  for (gint j = 0; j < n_shots; j++)
    {
      g_autoptr (LatPicture) frame = weighted_frame (canvas, &shots[j], options, cover, error);

      if (!frame)
        return NULL;
      LAT_EACH (i, total)
        frame->alpha->data[i] /= total->data[i];

      g_autoptr (LatPyramid) weights
          = lat_pyramid_gaussian (g_steal_pointer (&frame->alpha), reductions);
      for (gint c = 0; c < 3; c++)
        {
          g_autoptr (LatPyramid) bands
              = lat_pyramid_laplacian (g_steal_pointer (&frame->rgb[c]), reductions);

          lat_pyramid_blend (sums->pdata[c], bands, weights);
        }
    }

  LatPlane *rgb[3];
  for (gint c = 0; c < 3; c++)
    {
      rgb[c] = lat_pyramid_collapse (g_ptr_array_steal_index (sums, 0));
      LAT_EACH (i, total)
        rgb[c]->data[i] = lat_min (lat_decode (lat_clamp (rgb[c]->data[i], 0, 1)), 1);
    }
  return lat_picture_from_planes (rgb, canvas->has_alpha ? g_steal_pointer (&cover) : NULL,
                                  canvas->space);
}
