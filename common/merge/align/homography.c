/* The camera's movement between two frames, fitted from coarse to fine.  */
#include "merge/align/level.h"

#include "image/blur.h"
#include "image/pyramid.h"

#define COARSEST_SIDE 80
#define MOST_ITERATIONS 20
#define STILL_PIXELS 0.12
#define DOUBTFUL_PIXELS 5
#define SURELY_STILL_CELLS 9
#define PERHAPS_STILL_CELLS 2
#define LEAST_DETAIL 0.015

#define MOST_ZOOM 0.1 /* with the next two, the limits of a hand-held camera's movement */
#define MOST_SHEAR 0.15
#define MOST_TILT 0.25
#define ROUGH_PIXELS 0.04     /* an update this small ends the search on a coarse level */
#define FINE_PIXELS 0.01      /* and on the finest */
#define CONVINCING 0.7        /* with this agreement of edges, no second start is tried */
#define PARTLY_MATCHED 0.12   /* a share of the blocks, such as the street behind a crowd */
#define AMPLE_DETAIL 0.15     /* enough to be sure that two pictures differ */
#define CHANCE_AGREEMENT 0.25 /* unrelated pictures reach this */
#define FEWEST_EDGES 16       /* of a moon in a black sky */
#define LONE_AGREEMENT 0.8    /* which must then agree this well */
#define FAIR_AGREEMENT 0.4    /* enough where there is detail */
#define SCANT_DETAIL 0.1      /* with less, a warp must prove that it helps */

typedef struct
{
  LatPyramid *fixed, *moving, *hidden;
  gint coarsest, middle;
  gboolean shift_only, lone;
} Pair;

typedef struct
{
  gdouble h[LAT_N_UNKNOWNS];
  LatMatchQuality quality;
} Guess;

static gboolean
is_plausible (const gdouble *h)
{
  return fabs (sqrt (h[0] * h[4] - h[1] * h[3]) - 1) < MOST_ZOOM
         && fabs (h[0] - h[4]) + fabs (h[1] + h[3]) < MOST_SHEAR
         && fabs (h[6]) + fabs (h[7]) < MOST_TILT;
}

/* Blurred first, or interpolation would favour whole pixels.  */
static LatPyramid *
smooth_pyramid (LatPlane *plane, gint reductions)
{
  lat_plane_replace (&plane,
                     lat_convolve (plane, (gfloat[]){ 0.25f, 0.5f, 0.25f }, 1, 1, LAT_BOTH_WAYS));
  return lat_pyramid_gaussian (plane, reductions);
}

/* Level K of PAIR.  The caller must free its points.  */
static LatLevel
level_of (const Pair *pair, gint k)
{
  const LatPlane *finest = pair->fixed->level[0];
  LatLevel level = { pair->fixed->level[k],
                     pair->moving->level[k],
                     pair->hidden ? pair->hidden->level[k] : NULL,
                     ldexp (MAX (finest->width, finest->height) / 2.0, -k),
                     ldexp ((finest->width - 1) / 2.0, -k),
                     ldexp ((finest->height - 1) / 2.0, -k),
                     pair->shift_only,
                     pair->lone,
                     NULL };

  level.points = lat_pick_points (&level);
  return level;
}

static void
converge (const LatLevel *level, gdouble within_pixels, gdouble *h)
{
  for (gint iteration = 0; iteration < MOST_ITERATIONS; iteration++)
    if (lat_iterate (level, h) < within_pixels)
      break;
}

/* Fits the coarse levels, down to the middle one.  It starts from the identity if REACH is 0, and
 * otherwise from the best whole shift within REACH.  */
static Guess
guess_from (const Pair *pair, gdouble reach)
{
  Guess guess = { .h = { 1, 0, 0, 0, 1, 0, 0, 0, 1, 0 } };

  for (gint k = pair->coarsest; k >= pair->middle; k--)
    {
      const LatLevel level = level_of (pair, k);

      if (k == pair->coarsest && reach > 0)
        lat_search_shift (&level, reach, guess.h);
      /* From the identity, skip the coarsest levels.  They would lock onto a crowd and not the
       * street behind it.  */
      if (reach > 0 || k == pair->middle)
        converge (&level, ROUGH_PIXELS, guess.h);
      if (k == pair->middle)
        guess.quality = lat_measure_match (&level, guess.h);
      g_array_unref (level.points);
    }
  return guess;
}

static Guess
best_guess (const Pair *pair, gdouble reach)
{
  const Guess searched = guess_from (pair, reach);

  if (searched.quality.agreement > CONVINCING && is_plausible (searched.h))
    return searched;

  const Guess unmoved = guess_from (pair, 0);
  return unmoved.quality.agreement > searched.quality.agreement && is_plausible (unmoved.h)
             ? unmoved
             : searched;
}

static LatFit
conclude (const Guess *guess)
{
  const LatMatchQuality *quality = &guess->quality;
  const gboolean partly_matched = quality->matched > PARTLY_MATCHED;

  if (quality->detail > AMPLE_DETAIL && quality->agreement < CHANCE_AGREEMENT && !partly_matched)
    return LAT_FIT_UNRELATED;
  if (quality->detail < LEAST_DETAIL)
    return quality->n_edges >= FEWEST_EDGES && quality->agreement > LONE_AGREEMENT ? LAT_FIT_MOVED
                                                                                   : LAT_FIT_FAILED;
  return (quality->agreement > FAIR_AGREEMENT || partly_matched) && is_plausible (guess->h)
             ? LAT_FIT_MOVED
             : LAT_FIT_FAILED;
}

static LatFit
refine (const Pair *pair, Guess *guess, gdouble warp[9])
{
  for (gint k = pair->middle - 1; k > 0; k--)
    {
      const LatLevel level = level_of (pair, k);

      converge (&level, ROUGH_PIXELS, guess->h);
      g_array_unref (level.points);
    }

  const LatLevel level = level_of (pair, 0);
  g_autoptr (GArray) points = level.points;
  converge (&level, FINE_PIXELS, guess->h);

  const gdouble moved = lat_displacement (&level, guess->h);
  if (moved < STILL_PIXELS
      || ((guess->quality.detail < SCANT_DETAIL || moved < DOUBTFUL_PIXELS)
          && !lat_is_improvement (&level, guess->h)))
    return LAT_FIT_STILL;

  const gint n_still = lat_count_still_cells (&level, guess->h);
  if (n_still >= SURELY_STILL_CELLS)
    return LAT_FIT_DRIFTING;
  if (!is_plausible (guess->h))
    return LAT_FIT_FAILED;
  memcpy (warp, guess->h, 8 * sizeof *warp);
  warp[8] = 1;
  lat_warp_rescale (warp, 1 / level.unit, -level.centre_x / level.unit,
                    -level.centre_y / level.unit);
  return n_still >= PERHAPS_STILL_CELLS ? LAT_FIT_PERHAPS_DRIFTING : LAT_FIT_MOVED;
}

LatFit
lat_fit_homography (LatPlane *fixed_plane, LatPlane *moving_plane, LatPlane *hidden_plane,
                    gdouble reach, gboolean shift_only, gdouble warp[9])
{
  const gint coarsest = MAX (
      (gint) ceil (log2 ((gdouble) MAX (fixed_plane->width, fixed_plane->height) / COARSEST_SIDE)),
      0);
  g_autoptr (LatPyramid) fixed = smooth_pyramid (fixed_plane, coarsest),
                         moving = smooth_pyramid (moving_plane, coarsest);
  g_autoptr (LatPyramid) hidden = hidden_plane ? smooth_pyramid (hidden_plane, coarsest) : NULL;
  Pair pair = { fixed, moving, hidden, coarsest, MAX (coarsest - 2, 0), shift_only, FALSE };
  Guess guess = best_guess (&pair, reach);

  /* A moon or a bird on an empty background determines only a shift.  */
  if (guess.quality.detail < LEAST_DETAIL)
    {
      pair.shift_only = pair.lone = TRUE;
      guess = best_guess (&pair, reach);
    }

  const LatFit fit = conclude (&guess);
  return fit == LAT_FIT_MOVED ? refine (&pair, &guess, warp) : fit;
}
