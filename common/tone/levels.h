/* A real black and a real white.  Narrowing a scene's range takes them away, and leaves fog.  */
#pragma once

#include "tone/scene.h"

/* The shares of a picture that are to be black and white.  */
#define LAT_BLACK_PERCENT 0.5
#define LAT_WHITE_PERCENT 99.8

typedef struct
{
  gfloat haze; /* the depth of a toe, which darkens without clipping */
  gfloat gain;
  gfloat black; /* what the deepest toe leaves, and is cut off */
} LatLevels;

/* The scene's own contrast, from its median to its darkest and lightest parts, as factors.  */
typedef struct
{
  gfloat down, up;
} LatReach;

LatReach lat_scene_reach (const LatScene *scene);

/* For a display that has those parts at LOW, MIDDLE and HIGH.  They never go past REACH: mist stays
 * mist.  */
LatLevels lat_levels_for (const LatReach *reach, gfloat low, gfloat middle, gfloat high);

/* LEVELS through the meter.  */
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
