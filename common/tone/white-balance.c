#include "tone/white-balance.h"

/* Of red and blue at the ends of the slider: about 80 mired, as from daylight to 4300 K.  */
#define RED_STOPS 0.45f
#define BLUE_STOPS (-0.75f)
#define TINT_STOPS 0.4f

#define SAMPLE_SIDE 192 /* a pixel of this size averages the noise away */

/* Walls are lighter than most of a room, and darker than its windows and lamps.  */
#define WALLS_FROM_PERCENT 45
#define WALLS_TO_PERCENT 85

void
lat_balance_gains (LatBalance balance, gfloat gains[3])
{
  gfloat weights[3];

  lat_space_luminance (lat_srgb (), weights);
  gains[0] = exp2f (RED_STOPS * (gfloat) balance.temperature);
  gains[1] = exp2f (-TINT_STOPS * (gfloat) balance.tint);
  gains[2] = exp2f (BLUE_STOPS * (gfloat) balance.temperature);

  const gfloat grey = weights[0] * gains[0] + weights[1] * gains[1] + weights[2] * gains[2];

  for (gint c = 0; c < 3; c++)
    gains[c] /= grey;
}

LatBalance
lat_balance_for (const gfloat rgb[3])
{
  const gfloat red = lat_log2 (rgb[0]), green = lat_log2 (rgb[1]), blue = lat_log2 (rgb[2]),
               temperature = lat_clamp ((blue - red) / (RED_STOPS - BLUE_STOPS), -1, 1),
               others = (red + blue + (RED_STOPS + BLUE_STOPS) * temperature) / 2;

  return (LatBalance){ temperature, lat_clamp ((green - others) / TINT_STOPS, -1, 1) };
}

static void
colour_at (const LatPicture *picture, gsize i, gfloat rgb[3])
{
  gfloat to_srgb[9];

  lat_space_matrix (picture->source.space, lat_srgb (), to_srgb);
  for (gint c = 0; c < 3; c++)
    rgb[c] = to_srgb[3 * c] * picture->rgb[0]->data[i]
             + to_srgb[3 * c + 1] * picture->rgb[1]->data[i]
             + to_srgb[3 * c + 2] * picture->rgb[2]->data[i];
}

LatBalance
lat_balance_at (LatPicture *picture, gdouble x, gdouble y)
{
  const LatPicture *small = lat_picture_within (picture, SAMPLE_SIDE);
  const gint width = small->source.width, height = small->source.height;
  gfloat rgb[3];

  colour_at (small,
             (gsize) CLAMP ((gint) (y * height), 0, height - 1) * width
                 + CLAMP ((gint) (x * width), 0, width - 1),
             rgb);
  return lat_balance_for (rgb);
}

LatBalance
lat_balance_of_walls (LatPicture *picture)
{
  const LatPicture *small = lat_picture_within (picture, SAMPLE_SIDE / 2);
  g_autoptr (LatPlane) luminance = lat_picture_luminance (small),
                       walls = lat_plane_new_like (luminance),
                       temperatures = lat_plane_new_like (luminance),
                       tints = lat_plane_new_like (luminance);
  const gfloat from = lat_plane_percentile (luminance, small->alpha, WALLS_FROM_PERCENT),
               to = lat_plane_percentile (luminance, small->alpha, WALLS_TO_PERCENT);

  LAT_EACH (i, luminance)
    {
      gfloat rgb[3];

      colour_at (small, i, rgb);

      const LatBalance own = lat_balance_for (rgb);

      walls->data[i] = (gfloat) (luminance->data[i] >= from && luminance->data[i] <= to);
      temperatures->data[i] = (gfloat) own.temperature;
      tints->data[i] = (gfloat) own.tint;
    }
  return (LatBalance){ lat_plane_percentile (temperatures, walls, 50),
                       lat_plane_percentile (tints, walls, 50) };
}
