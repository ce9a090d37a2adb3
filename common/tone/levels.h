/* Levels that give the picture a real black and a real white.  Without them, a scene whose range
 * was compressed looks foggy.  */
#pragma once

#include "tone/scene.h"

/* The shares of a picture that are to be black and white.  */
#define LAT_BLACK_PERCENT 0.5
#define LAT_WHITE_PERCENT 99.8

typedef struct
{
  gfloat haze; /* the depth of a toe, which darkens without clipping */
  gfloat gain;
  gfloat black; /* subtracted after the toe, if the deepest toe is not enough */
} LatLevels;

/* The scene's own contrast, from its median to its darkest and lightest parts, as factors.  */
typedef struct
{
  gfloat down, up;
} LatSceneRange;

LatSceneRange lat_scene_range (const LatScene *scene);

/* The levels for a picture whose darkest part, median and lightest part are at LOW, MIDDLE and
 * HIGH.  The contrast is never stretched beyond the scene's own RANGE, so mist stays mist.  */
LatLevels lat_levels_for (const LatSceneRange *range, gfloat low, gfloat middle, gfloat high);

/* Passes LEVELS through METER, which records them or substitutes pinned ones.  */
LatLevels lat_levels_read (LatMeter *meter, LatLevels levels);

LAT_INLINE gfloat
lat_levels_apply (const LatLevels *levels, gfloat display)
{
  const gfloat light = lat_max (display * levels->gain, 0);

  return lat_max (light * (light * (1 + levels->haze) / (light + levels->haze + LAT_TINY))
                      - levels->black,
                  0)
         / (1 - levels->black);
}
