#include "tone/key.h"

/* JPEG leaves a clipped area uneven by a code or so.  */
#define PLATEAU_STOPS 0.02f

#define NIGHT_KEY_FROM 0.18f /* the median's place between the shadows and the lamps */
#define NIGHT_KEY_TO 0.28f
#define NIGHT_STOPS_FROM 6 /* between those: a narrower scene is only dull */
#define NIGHT_STOPS_TO 9
#define DAYLIGHT_DECADES_FROM 0.5f /* of cd/m2: a brighter scene is never night */
#define DAYLIGHT_DECADES_TO 1.5f
#define DUSK_DECADES_FROM (-1) /* and a darker one always */
#define DUSK_DECADES_TO 0
#define SNOW_HEADROOM_FROM 0.4f /* stops from the median up to the lights */
#define SNOW_HEADROOM_TO 1.2f
#define SNOW_SKEW_FROM 0.5f /* by how many more the shadows lie below it */
#define SNOW_SKEW_TO 1.5f
#define CLIPPED_SHARE_FROM 0.003f /* of the picture; less is a lamp, which is white anyway */
#define CLIPPED_SHARE_TO 0.015f
#define LONE_SHARE_FROM 0.15f /* of the picture that is not black */
#define LONE_SHARE_TO 0.4f
#define LONE_STOPS_FROM 3 /* above black */
#define LONE_STOPS_TO 6

gfloat
lat_judge_night (const LatScene *scene, gfloat low, gfloat median, gfloat peak)
{
  const gfloat key = (gfloat) lat_trace ("key", (median - low) / lat_max (peak - low, LAT_FLAT));
  const gfloat by_shape = (1 - lat_smoothstep (NIGHT_KEY_FROM, NIGHT_KEY_TO, key))
                          * lat_smoothstep (NIGHT_STOPS_FROM, NIGHT_STOPS_TO, peak - low);

  if (scene->picture->facts.candelas <= 0)
    return by_shape;

  const gfloat decades
      = (gfloat) log10 (scene->picture->facts.candelas) + scene->average / LAT_STOPS_A_DECADE;
  return lat_max (by_shape
                      * (1 - lat_smoothstep (DAYLIGHT_DECADES_FROM, DAYLIGHT_DECADES_TO, decades)),
                  1 - lat_smoothstep (DUSK_DECADES_FROM, DUSK_DECADES_TO, decades));
}

gfloat
lat_judge_high_key (gfloat low, gfloat median, gfloat high)
{
  return (1 - lat_smoothstep (SNOW_HEADROOM_FROM, SNOW_HEADROOM_TO, high - median))
         * lat_smoothstep (SNOW_SKEW_FROM, SNOW_SKEW_TO, median - low - (high - median));
}

/* Clipping piles pixels up at the top of a histogram that is otherwise spread out.  A smooth sky
 * has about as many just below its top; a chart of flat tones is piled up everywhere.  */
gfloat
lat_judge_clipping (const LatScene *scene, gfloat peak, LatPlane *plateau)
{
  g_autoptr (LatPlane) rest = lat_plane_new_like (plateau);
  gdouble excess = 0, total = 0;

  LAT_EACH (i, plateau)
    {
      const gfloat below = peak - scene->stops->data[i], counted = scene->counted->data[i];

      plateau->data[i] = fabsf (below) < PLATEAU_STOPS ? counted : 0;
      rest->data[i] = counted - plateau->data[i];
      excess += plateau->data[i] - (fabsf (below) < 4 * PLATEAU_STOPS ? rest->data[i] : 0);
      total += counted;
    }

  gfloat verdict = lat_smoothstep (CLIPPED_SHARE_FROM, CLIPPED_SHARE_TO,
                                   (gfloat) lat_trace ("pile", excess / MAX (total, 1)));
  for (gint percent = 20; verdict > 0 && percent < 80; percent += 20)
    verdict *= lat_smoothstep (0, PLATEAU_STOPS,
                               lat_plane_percentile (scene->stops, rest, percent + 20)
                                   - lat_plane_percentile (scene->stops, rest, percent));
  return verdict;
}

gfloat
lat_judge_lone_light (const LatScene *scene, gfloat median)
{
  return (1
          - lat_smoothstep (LONE_SHARE_FROM, LONE_SHARE_TO, lat_plane_mean (scene->counted, NULL)))
         * lat_smoothstep (LONE_STOPS_FROM, LONE_STOPS_TO, median - lat_scene_black (scene))
         * (gfloat) (scene->picture->facts.black > 0 && !scene->picture->alpha);
}
