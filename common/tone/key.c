#include "tone/key.h"

/* JPEG leaves a clipped area uneven by a code or so.  */
#define PLATEAU_STOPS 0.02f

gfloat
lat_judge_night (const LatScene *scene, gfloat low, gfloat median, gfloat peak)
{
  const gfloat key = (median - low) / lat_max (peak - low, LAT_FLAT);
  const gfloat by_shape
      = (1 - lat_smoothstep (0.18f, 0.28f, key)) * lat_smoothstep (6, 9, peak - low);

  if (scene->picture->facts.candelas <= 0)
    return by_shape;

  const gfloat decades
      = (gfloat) log10 (scene->picture->facts.candelas) + scene->average / LAT_STOPS_A_DECADE;
  return lat_max (by_shape * (1 - lat_smoothstep (0.5f, 1.5f, decades)),
                  1 - lat_smoothstep (-1, 0, decades));
}

gfloat
lat_judge_high_key (gfloat low, gfloat median, gfloat high)
{
  return (1 - lat_smoothstep (0.4f, 1.2f, high - median))
         * lat_smoothstep (0.5f, 1.5f, median - low - (high - median));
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

  gfloat verdict = lat_smoothstep (0.003f, 0.015f, (gfloat) (excess / MAX (total, 1)));
  for (gint percent = 20; verdict > 0 && percent < 80; percent += 20)
    verdict *= lat_smoothstep (0, PLATEAU_STOPS,
                               lat_plane_percentile (scene->stops, rest, percent + 20)
                                   - lat_plane_percentile (scene->stops, rest, percent));
  return verdict;
}

gfloat
lat_judge_lone_light (const LatScene *scene, gfloat median)
{
  return (1 - lat_smoothstep (0.15f, 0.4f, lat_plane_mean (scene->counted, NULL)))
         * lat_smoothstep (3, 6, median - lat_scene_black (scene))
         * (gfloat) (scene->picture->facts.black > 0 && !scene->picture->alpha);
}
