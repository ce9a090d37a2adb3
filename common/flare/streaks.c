/* Streaks, found in polar coordinates round each light.  A streak is narrow in angle, runs on
 * unbroken, fades outward, and has a twin on the light's other side.  A mast or a wire that happens
 * to point at the light fails one of these.  */
#include "flare/lights.h"

#include "base/parallel.h"
#include "image/blur.h"

#define N_ANGLES 360
#define N_RADII 64
#define FARTHEST 0.9f /* of the long side */

#define NARROWEST_DEGREES 8.0f /* half the width of the widest streak, far from the light */
#define WIDEST_DEGREES 37.0f   /* and close to it */
#define HALF_WIDTH 0.045f      /* between those, as a share of the long side */
#define HALF_RUN 10            /* radii over which a streak must go on */
#define RUN_SHARE 0.3f         /* of those, in which it may be missing */
#define MOST_REBOUND 1.3f      /* a streak may be this many times its faintest value further in */
#define MOST_UNEVEN 2          /* and this many times its twin */
#define TWIN_DEGREES 4
#define TEXTURE_MARGIN 3.0f
#define BOOST 1.6f /* makes up for the tests above, which each underestimate a streak */

#define OUTSIDE 9.0f /* a code that no picture has */

typedef gfloat Ring[N_ANGLES];

typedef struct
{
  const LatLights *lights;
  guint first; /* the index of the first light to search round */
  LatPlane **streaks;
  gfloat cosines[N_ANGLES], sines[N_ANGLES];
} Search;

/* Sets OUT to the minimum of IN within HALF degrees, or to the maximum if SIGN is -1.  */
LAT_VECTORISED static void
extreme_round (const Ring in, gint half, gfloat sign, Ring out)
{
  gfloat line[2 * N_ANGLES];
  gint covered = 1;

  for (gint a = 0; a < N_ANGLES + 2 * half; a++)
    line[a] = sign * in[(a + N_ANGLES - half) % N_ANGLES];
  for (gint reach = 1; reach > 0; reach = MIN (covered, 2 * half + 1 - covered))
    {
      covered += reach;
      for (gint a = 0; a <= N_ANGLES + 2 * half - covered; a++)
        line[a] = lat_min (line[a], line[a + reach]);
    }
  for (gint a = 0; a < N_ANGLES; a++)
    out[a] = sign * line[a];
}

/* Samples ring R round CENTRE, and sets RIDGES to its top-hat transform along the angle: the
 * samples minus their morphological opening.  */
static void
find_ridges (const Search *search, const LatPlane *codes, const gfloat centre[2], gint r,
             Ring ridges)
{
  const gfloat share = FARTHEST * ((gfloat) r + 0.5f) / N_RADII,
               radius = share * (gfloat) MAX (codes->width, codes->height);
  const gint half = (gint) lat_clamp (HALF_WIDTH / share * 180 / (gfloat) G_PI, NARROWEST_DEGREES,
                                      WIDEST_DEGREES);
  Ring opened;

  for (gint a = 0; a < N_ANGLES; a++)
    {
      const gfloat x = centre[0] + radius * search->cosines[a],
                   y = centre[1] + radius * search->sines[a];

      ridges[a] = x > -1 && y > -1 && x < (gfloat) codes->width && y < (gfloat) codes->height
                      ? lat_plane_sample (codes, x, y)
                      : OUTSIDE;
    }
  extreme_round (ridges, half, 1, opened);
  for (gint a = 0; a < N_ANGLES; a++)
    opened[a] = ridges[a] == OUTSIDE ? 0 : opened[a];
  extreme_round (opened, half, -1, opened);
  for (gint a = 0; a < N_ANGLES; a++)
    /* A clipped area hides a streak, so treat it like the outside of the picture.  */
    ridges[a]
        = ridges[a] == OUTSIDE || opened[a] > 0.95f ? OUTSIDE : lat_max (ridges[a] - opened[a], 0);
}

/* A low percentile of RIDGES along the radius, about ring R.  */
LAT_VECTORISED static void
keep_runs (const Ring *ridges, gint r, Ring runs)
{
  const gint from = MAX (r - HALF_RUN, 0), to = MIN (r + HALF_RUN + 1, N_RADII);
  Ring seen = { 0 };

  for (gint k = from; k < to; k++)
    for (gint a = 0; a < N_ANGLES; a++)
      seen[a] += (gfloat) (ridges[k][a] != OUTSIDE);
  memset (runs, 0, sizeof (Ring));
  for (gint k = from; k < to; k++)
    {
      Ring below = { 0 };

      for (gint other = from; other < to; other++)
        for (gint a = 0; a < N_ANGLES; a++)
          below[a] += (gfloat) (ridges[other][a] < ridges[k][a]);
      for (gint a = 0; a < N_ANGLES; a++)
        runs[a] = lat_max (runs[a], below[a] < RUN_SHARE * seen[a] ? ridges[k][a] : 0);
    }
  for (gint a = 0; a < N_ANGLES; a++)
    runs[a] = ridges[r][a] == OUTSIDE ? OUTSIDE : runs[a];
}

/* Limits each streak so that it fades outward and is not much stronger than its twin.  If STRICT, a
 * twin that lies outside the picture counts as missing.  */
static void
keep_fading_twins (Ring *runs, gboolean strict)
{
  Ring faintest, twins;

  for (gint a = 0; a < N_ANGLES; a++)
    faintest[a] = OUTSIDE;
  for (gint r = 0; r < N_RADII; r++)
    {
      Ring known;

      for (gint a = 0; a < N_ANGLES; a++)
        {
          /* Ignore the innermost rings, where the light's own glow hides the streak.  */
          if (r >= HALF_RUN / 2)
            faintest[a] = lat_min (faintest[a], runs[r][a]);
          known[a] = strict && runs[r][a] == OUTSIDE
                         ? 0
                         : lat_min (runs[r][a], MOST_REBOUND * faintest[a]);
        }
      extreme_round (known, TWIN_DEGREES, -1, twins);
      for (gint a = 0; a < N_ANGLES; a++)
        runs[r][a] = runs[r][a] == OUTSIDE
                         ? (r > 0 ? runs[r - 1][a] : 0)
                         : lat_min (known[a], MOST_UNEVEN * twins[(a + N_ANGLES / 2) % N_ANGLES]);
    }
}

static void
unwrap (const Ring *runs, const gfloat centre[2], LatPlane *streaks)
{
  const gfloat rings_a_pixel
      = N_RADII / (FARTHEST * (gfloat) MAX (streaks->width, streaks->height));

  for (gint y = 0; y < streaks->height; y++)
    for (gint x = 0; x < streaks->width; x++)
      {
        const gfloat u = (gfloat) x - centre[0], v = (gfloat) y - centre[1],
                     ring = lat_max (sqrtf (u * u + v * v) * rings_a_pixel - 0.5f, 0);

        if (ring >= N_RADII - 1)
          continue;

        const gfloat angle = atan2f (v, u) * (N_ANGLES / 2.0f / (gfloat) G_PI) + N_ANGLES;
        const gint r = (gint) ring, a = (gint) angle % N_ANGLES, next = (a + 1) % N_ANGLES;
        const gfloat turn = angle - floorf (angle);
        gfloat *streak = lat_plane_row (streaks, y) + x;

        *streak = lat_max (*streak, lat_mix (lat_mix (runs[r][a], runs[r][next], turn),
                                             lat_mix (runs[r + 1][a], runs[r + 1][next], turn),
                                             ring - (gfloat) r));
      }
}

static void
search_channel (gpointer data, gint c)
{
  const Search *search = data;
  const LatPlane *codes = search->lights->codes[c];
  g_autofree Ring *ridges = g_new (Ring, N_RADII), *runs = g_new (Ring, N_RADII);

  search->streaks[c] = lat_plane_new_filled (codes->width, codes->height, 0);
  for (guint k = search->first; k < search->lights->lights->len; k++)
    {
      const LatMark *light = &g_array_index (search->lights->lights, LatMark, k);
      const gfloat centre[]
          = { light->x * (gfloat) codes->width - 0.5f, light->y * (gfloat) codes->height - 0.5f };

      if (light->spared)
        continue;
      for (gint r = 0; r < N_RADII; r++)
        find_ridges (search, codes, centre, r, ridges[r]);
      for (gint r = 0; r < N_RADII; r++)
        keep_runs ((const Ring *) ridges, r, runs[r]);
      keep_fading_twins (runs, search->lights->is_hdr);
      /* Taking off more than the ridge would leave a dark streak.  */
      for (gint r = 0; r < N_RADII; r++)
        for (gint a = 0; a < N_ANGLES; a++)
          runs[r][a] = lat_min (BOOST * runs[r][a], ridges[r][a])
                       * lat_smoothstep (N_RADII - 1, N_RADII - 2 * HALF_RUN, (gfloat) r);
      unwrap ((const Ring *) runs, centre, search->streaks[c]);
    }
}

/* Smooths the streaks' colour and keeps their brightness.  A real streak's colour changes slowly,
 * and faster changes would leave stains.  */
static void
even_colour (LatPlane *streaks[3])
{
  LatPlane *wide[3];

  for (gint c = 0; c < 3; c++)
    wide[c] = lat_gaussian_blur (streaks[c], 8);
  LAT_EACH (i, streaks[0])
    {
      const gfloat gain = (streaks[0]->data[i] + streaks[1]->data[i] + streaks[2]->data[i])
                          / lat_max (wide[0]->data[i] + wide[1]->data[i] + wide[2]->data[i], 1e-6f);

      for (gint c = 0; c < 3; c++)
        streaks[c]->data[i] = gain * wide[c]->data[i];
    }
  for (gint c = 0; c < 3; c++)
    lat_plane_free (wide[c]);
}

/* The local amplitude of fine texture.  Texture gives ridges in every direction, so this much is
 * not counted as a streak.  */
static LatPlane *
texture_of (const LatPlane *codes)
{
  g_autoptr (LatPlane) fine = lat_gaussian_blur (codes, 0.8);

  LAT_EACH (i, fine)
    fine->data[i] = fabsf (codes->data[i] - fine->data[i]);
  return lat_gaussian_blur (fine, 5);
}

void
lat_take_streaks (LatLights *lights, gboolean sunstar, LatPlane *flare[3])
{
  Search search = { .lights = lights, .first = sunstar ? 1 : 0, .streaks = flare };
  g_autoptr (LatPlane) texture = texture_of (lights->codes[1]);

  for (gint a = 0; a < N_ANGLES; a++)
    {
      search.cosines[a] = cosf (2 * (gfloat) G_PI * (gfloat) a / N_ANGLES);
      search.sines[a] = sinf (2 * (gfloat) G_PI * (gfloat) a / N_ANGLES);
    }
  lat_parallel_for (3, LAT_HEAVY, search_channel, &search);
  even_colour (flare);

  g_autoptr (LatPlane) brightness = lat_lights_brightness (lights),
                       around = lat_gaussian_blur (brightness, 2);

  LAT_EACH (i, texture)
    {
      gfloat mean = 0;

      for (gint c = 0; c < 3; c++)
        {
          flare[c]->data[i] = lat_max (flare[c]->data[i] - TEXTURE_MARGIN * texture->data[i], 0);
          mean += flare[c]->data[i] / 3;
        }

      const gfloat room = lat_max3 (1 - around->data[i] + mean, 1.25f * mean, 0.3f);

      for (gint c = 0; c < 3; c++)
        {
          gfloat *code = &lights->codes[c]->data[i];

          flare[c]->data[i] /= room;
          *code = lat_max (
              *code - lat_flare_share (flare[c]->data[i], mean / room, brightness->data[i]), 0);
        }
    }
}
