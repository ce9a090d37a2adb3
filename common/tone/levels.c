#include "tone/levels.h"

#define PRINT_BLACK 0.005f /* level 16 */
#define PRINT_WHITE 0.88f  /* level 241 */
#define MOST_HAZE 0.5f
#define MOST_CUT 0.05f
#define MOST_GAIN 3.0f

#define SHADOW_STRETCH 1.5f /* shadows may get this power of their own depth, as on film */

LatSceneRange
lat_scene_range (const LatScene *scene)
{
  const gfloat median = lat_plane_percentile (scene->stops, scene->counted, 50);

  if (!scene->meter->automatic)
    return (LatSceneRange){ 1, 1 };
  return (LatSceneRange){
    lat_exp2 (SHADOW_STRETCH
              * (lat_plane_percentile (scene->stops, scene->counted, LAT_BLACK_PERCENT) - median)),
    lat_exp2 (lat_plane_percentile (scene->stops, scene->counted, LAT_WHITE_PERCENT) - median)
  };
}

LatLevels
lat_levels_for (const LatSceneRange *range, gfloat low, gfloat middle, gfloat high)
{
  const gfloat gain
      = lat_clamp (lat_min (PRINT_WHITE, middle * range->up) / lat_max (high, LAT_TINY), 1,
                   MOST_GAIN),
      light = gain * low,
      black = lat_max (PRINT_BLACK, range->down * lat_min (gain * middle, 1 / range->up));
  /* The toe, solved for the haze that takes LIGHT to BLACK.  */
  const gfloat haze = light * (light - black) / lat_max (black - light * light, 1e-6f);
  LatLevels levels = { lat_clamp (haze, 0, MOST_HAZE), gain, 0 };

  if (haze > MOST_HAZE)
    levels.black = lat_clamp (lat_levels_apply (&levels, low) - black, 0, MOST_CUT);
  return levels;
}

LatLevels
lat_levels_read (LatMeter *meter, LatLevels levels)
{
  const gfloat haze = lat_meter_read (meter, "haze", levels.haze, NAN),
               gain = lat_meter_read (meter, "gain", levels.gain, NAN),
               black = lat_meter_read (meter, "cut", levels.black, NAN);

  return (LatLevels){ lat_clamp (haze, 0, MOST_HAZE), lat_clamp (gain, 1, MOST_GAIN),
                      lat_clamp (black, 0, MOST_CUT) };
}
