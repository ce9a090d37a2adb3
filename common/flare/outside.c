#include "flare/outside.h"

#include "image/blur.h"
#include "image/resize.h"

#define N_PEAKED 4       /* of the glows, the narrow ones */
#define OUTSIDE_BY 0.03f /* of the long side */
#define PLACES_A_SIDE 15
#define PEAK_OVER_BORDER 2 /* the glow at the sun itself, over that in the first cells */

/* Converts ALONG to a POINT, in shares of the width and height.  ALONG runs clockwise round the
 * border from the top left corner, and grows by 1 for each side.  */
static void
border_point (gfloat along, gfloat point[2])
{
  for (gint axis = 0; axis < 2; axis++)
    point[axis] = lat_clamp (1.5f - fabsf (fmodf (along + 4.5f - (gfloat) axis, 4) - 2), 0, 1);
}

/* Glow K of a sun beyond the point ALONG the border, in a picture of that size.  */
static LatPlane *
outside_glow (gint k, gfloat along, gint width, gint height)
{
  static const gfloat cores[] = { 0.04f, 0.08f, 0.2f }; /* of the long side */
  gfloat point[2];

  border_point (along, point);

  const gint side = (gint) along;
  const gfloat core
      = cores[k / 2] * (gfloat) MAX (width, height),
      sun_x = point[0] * (gfloat) width
              + OUTSIDE_BY * (gfloat) MAX (width, height) * (gfloat) ((side == 1) - (side == 3)),
      sun_y = point[1] * (gfloat) height
              + OUTSIDE_BY * (gfloat) MAX (width, height) * (gfloat) ((side == 2) - (side == 0));
  LatPlane *glow = lat_plane_new (width, height);

  for (gint y = 0; y < height; y++)
    for (gint x = 0; x < width; x++)
      lat_plane_row (glow, y)[x] = lat_pow (
          1
              + (lat_square ((gfloat) x + 0.5f - sun_x) + lat_square ((gfloat) y + 0.5f - sun_y))
                    / lat_square (core),
          k % 2 ? -1 : -0.75f);
  return glow;
}

/* How much lighter FLOOR is at the point ALONG its border than a little to either side.  A sun's
 * narrow glow is no stronger than that, or taking it off would leave a dark patch in the sky.  */
static gfloat
prominence (const LatPlane *floor, gfloat along)
{
  gfloat levels[3], point[2];

  for (gint k = 0; k < 3; k++)
    {
      border_point (along + 0.25f * (gfloat) (k - 1), point);
      levels[k] = lat_plane_at (floor, (gint) (point[0] * (gfloat) floor->width),
                                (gint) (point[1] * (gfloat) floor->height));
    }
  return levels[1] - lat_max (levels[0], levels[2]);
}

void
lat_outside_glows (const LatPlane *envelope, LatPlane *glows[LAT_OUTSIDE_GLOWS])
{
  g_autoptr (LatPlane) eroded = lat_erode (envelope, 2),
                       floor
                       = lat_resize (eroded, (envelope->width + 3) / 4, (envelope->height + 3) / 4);
  gfloat best = 0, best_along = 0, scale = 0;

  for (gint place = 0; place < 4 * PLACES_A_SIDE; place++)
    {
      const gfloat along = ((gfloat) place + 0.5f) / PLACES_A_SIDE;
      g_autoptr (LatPlane) shares = outside_glow (3, along, floor->width, floor->height);
      gfloat least, most;

      LAT_EACH (i, shares)
        shares->data[i] /= floor->data[i];
      lat_plane_range (shares, &least, &most);

      const gfloat explained = lat_plane_mean (shares, NULL) / most;

      if (explained > best)
        {
          best = explained;
          best_along = along;
          scale = 1 / most;
        }
    }

  const gfloat peak = PEAK_OVER_BORDER * lat_max (prominence (floor, best_along), 0);

  for (gint k = 0; k < LAT_OUTSIDE_GLOWS; k++)
    {
      glows[k] = outside_glow (k, best_along, envelope->width, envelope->height);
      lat_plane_scale (glows[k], k < N_PEAKED ? peak : scale, 0);
    }
}
