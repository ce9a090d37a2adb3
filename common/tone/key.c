#include "tone/key.h"

/* JPEG leaves a clipped area uneven by a code or so.  */
#define PLATEAU_STOPS 0.02f

#define CLIPPED_SHARE_FROM 0.003f /* of the picture; less is a lamp, which is white anyway */
#define CLIPPED_SHARE_TO 0.015f

#define KEY_STOPS 5.0f    /* the shift if the median lies at one end of the range */
#define NARROW_STOPS 1.0f /* the shape of a narrower range says little */
#define DUSK_CANDELAS 1.0f

/* Guesses middle grey, after Reinhard, "Parameter Estimation for Photographic Tone Reproduction",
 * 2002.  The nearer the median lies to the shadows, the darker the scene is taken to be.  */
static gfloat
guess_grey (const LatScene *scene, gfloat low, gfloat median, gfloat high)
{
  const gfloat skew = (2 * median - low - high) / (high - low + NARROW_STOPS);
  gfloat darkening = -KEY_STOPS * skew * fabsf (skew);

  /* The eye does not adapt to a dim scene all the way.  */
  if (scene->picture->facts.candelas > 0)
    darkening = lat_max (darkening, (log2f (DUSK_CANDELAS / (gfloat) scene->picture->facts.candelas)
                                     - scene->average - median)
                                        / 2);
  return median + darkening;
}

LAT_VECTORISED gfloat
lat_normal_brightness (const LatScene *scene, gfloat low, gfloat median, gfloat high)
{
  const LatFacts *facts = &scene->picture->facts;
  const gfloat grey = facts->grey > 0 ? log2f (facts->grey) - scene->average
                                      : guess_grey (scene, low, median, high),
               contrast = facts->contrast > 0 ? facts->contrast : LAT_USUAL_CONTRAST;
  g_autoptr (LatPlane) codes = lat_plane_new_like (scene->stops);

  LAT_EACH (i, codes)
    codes->data[i] = lat_camera_code (scene->stops->data[i] - grey, contrast);
  return lat_plane_mean (codes, scene->counted);
}

/* Clipping shows as a spike at the top of a histogram that is otherwise spread out.  A smooth sky
 * has as many pixels just below its top, and a chart of flat tones has spikes everywhere.  */
gfloat
lat_detect_clipping (const LatScene *scene, gfloat peak, LatPlane *plateau)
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

  gfloat confidence = lat_smoothstep (CLIPPED_SHARE_FROM, CLIPPED_SHARE_TO,
                                      (gfloat) lat_trace ("pile", excess / MAX (total, 1)));
  for (gint percent = 20; confidence > 0 && percent < 80; percent += 20)
    confidence *= lat_smoothstep (0, PLATEAU_STOPS,
                                  lat_plane_percentile (scene->stops, rest, percent + 20)
                                      - lat_plane_percentile (scene->stops, rest, percent));
  return confidence;
}
