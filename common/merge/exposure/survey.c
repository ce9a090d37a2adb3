/* A first look at the frames, which needs neither exposures nor alignment.  */
#include "merge/stages.h"

#include "base/parallel.h"
#include "bracket/load.h"

#define N_BINS 1021 /* 8-bit codes fall on every fourth */
#define SURVEYED_PIXELS 300000

#define RANK_RATIO 0.86        /* the last rank is a few pixels in 100,000 from the top */
#define HOT_SHARE 0.0002       /* of the pixels may lie above a camera's white */
#define LOWEST_WHITE 0.85      /* no camera clips lower */
#define FULL_WHITE 0.98        /* and higher is as good as the top code */
#define LEAST_SPIKE 0.005      /* of the pixels */
#define WELL_EXPOSED_FROM 0.1f /* codes */
#define WELL_EXPOSED_TO 0.9f
#define CLIPPED_CODE 0.97f
#define COST_OF_CLIPPING 1.5      /* beside a well-exposed pixel's 1 */
#define COST_OF_ODD_EXPOSURE 0.25 /* small: it only breaks ties */
#define USUAL_CODE 0.42           /* the mean of a normally exposed picture */
#define LEAST_SURVEYED 0.05       /* of a frame must be unmasked for its ranks to count */
#define COST_OF_AN_END 0.4        /* of the bracket, as the reference */
#define CLEARLY_BRIGHTER 0.1f     /* in codes */
#define LOWEST_FLOOR 0.02f        /* codes: a lower floor is plain black */
#define HIGHEST_FLOOR 0.2f        /* and a higher one is haze */
#define FLOOR_DRIFT 0.1f          /* a true floor moves less with exposure */

/* Every percentile, then ever closer to the top: in a dark frame only the lamps are usable.  */
static gdouble
rank_share (gint rank)
{
  return rank < 99 ? (rank + 1) / 100.0 : 1 - 0.01 * pow (RANK_RATIO, rank - 98);
}

static void
rank_codes (const guint32 *counts, gint bins_a_code, gdouble total, gfloat *ranked)
{
  gdouble below = 0;

  for (gint rank = 0, bin = 0; rank < LAT_RANKS; rank++)
    {
      const gdouble wanted = fmin (rank_share (rank) * total, fmax (total - 10, total / 2));

      while (bin < N_BINS - 1 && below + counts[bin] <= wanted)
        below += counts[bin++];

      const gdouble within
          = counts[bin] && bin > 0 && bin < N_BINS - 1 ? (wanted - below) / counts[bin] - 0.5 : 0;
      ranked[rank] = (gfloat) ((bin + within * bins_a_code) / (N_BINS - 1));
    }
}

/* Some cameras clip below the top code, and leave a spike there.  */
static gfloat
find_white (const guint32 *peaks, gdouble total)
{
  gint top = N_BINS - 1;
  gdouble spike = 0, slope = 0;

  for (gdouble above = peaks[top]; top > 0 && above < HOT_SHARE * total;)
    above += peaks[--top];
  if (top < LOWEST_WHITE * N_BINS || top > FULL_WHITE * N_BINS)
    return 1;
  for (gint i = 0; i < 16; i++)
    {
      spike += peaks[top - i];
      slope += peaks[top - 16 - i];
    }
  return lat_trace ("white.spike", spike)
                 > lat_trace ("white.needed", fmax (4 * slope, LEAST_SPIKE * total))
             ? (gfloat) top / (N_BINS - 1)
             : 1;
}

/* Ranks compare only if all frames count the same places.  */
static gboolean
is_hidden (const LatMerge *merge, const LatFrame *frame, gint x, gint y)
{
  for (gint j = 0; j < merge->n_shots; j++)
    {
      const LatFrame *other = merge->shots[j].frame;

      if (other->mask && other->width == frame->width && other->height == frame->height
          && lat_frame_at (other, 3, x, y) < 0.5f)
        return TRUE;
    }
  return FALSE;
}

static gboolean
survey_shot (const LatMerge *merge, LatShot *shot, gboolean all_masks)
{
  const LatFrame *frame = shot->frame;
  const gint stride = (gint) sqrt ((gdouble) frame->width * frame->height / SURVEYED_PIXELS) + 1;
  guint32 counts[4][N_BINS] = { { 0 } };
  gdouble total = 0, sum = 0, n_good = 0, n_clipped = 0;

  for (gint y = 0; y < frame->height; y += stride)
    for (gint x = y / stride % stride; x < frame->width; x += stride)
      {
        gfloat peak = 0;

        if (all_masks ? is_hidden (merge, frame, x, y) : lat_frame_at (frame, 3, x, y) < 0.5f)
          continue;
        for (gint c = 0; c < 3; c++)
          {
            const gfloat code = lat_frame_at (frame, c, x, y);

            counts[c][(gint) (code * (N_BINS - 1) + 0.5f)]++;
            peak = lat_max (peak, code);
            sum += code;
          }
        counts[3][(gint) (peak * (N_BINS - 1) + 0.5f)]++;
        n_good += peak > WELL_EXPOSED_FROM && peak < WELL_EXPOSED_TO;
        n_clipped += peak > CLIPPED_CODE;
        total++;
      }
  for (gint c = 0; c < 3; c++)
    rank_codes (counts[c], frame->depth == LAT_U8 ? 4 : 1, total, shot->ranked[c]);
  /* By the ranks, so that frames which show nothing but lamps are still told apart.  */
  shot->brightness = 0;
  for (gint i = 0; i < 3 * LAT_RANKS; i++)
    shot->brightness += shot->ranked[i % 3][i / 3] / (3.0 * LAT_RANKS);
  shot->well_exposed = n_good / fmax (total, 1);
  /* Where the reference is clipped, what moves there comes from another moment; so clipping counts
   * against it most.  Among equals, the one that looks normally exposed wins.  */
  shot->merit = (n_good - COST_OF_CLIPPING * n_clipped
                 - COST_OF_ODD_EXPOSURE * fabs (sum / 3 - USUAL_CODE * total))
                / fmax (total, 1);
  shot->white = find_white (counts[3], total);
  return lat_trace ("survey.share", total * stride * stride / frame->width / frame->height)
         > LEAST_SURVEYED;
}

static void
survey_task (gpointer data, gint j)
{
  LatMerge *merge = data;

  if (!survey_shot (merge, &merge->shots[j], TRUE))
    survey_shot (merge, &merge->shots[j], FALSE);
}

static gint
by_brightness (gconstpointer a, gconstpointer b)
{
  const LatShot *one = a, *other = b;

  if (one->brightness != other->brightness)
    return one->brightness < other->brightness ? -1 : 1;
  return one->position - other->position;
}

static gboolean
choose_reference (LatMerge *merge, GError **error)
{
  const gint wanted = lat_merge_options (merge)->reference;
  gdouble best = -G_MAXDOUBLE;

  if (wanted > merge->n_shots)
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("'reference' is %d, but there are only %d frames."), wanted,
                     merge->n_shots);
  for (gint j = 0; j < merge->n_shots; j++)
    {
      const LatShot *shot = &merge->shots[j];
      /* The photographer centred the bracket on the exposure that looked right.  Its ends are the
       * worst choice: whatever moves would be taken from their noise or their clipping.  */
      const gdouble off_centre = fabs (2.0 * j + 1 - merge->n_shots) / merge->n_shots;
      const gdouble score = wanted == LAT_AUTO
                                ? shot->merit - COST_OF_AN_END * off_centre * off_centre
                                : shot->position == wanted - 1;

      if (lat_trace ("reference.score", score) > best)
        {
          best = score;
          merge->reference = merge->moment = j;
        }
    }
  return TRUE;
}

static gboolean
replace_frame (LatShot *shot, LatFrame *frame)
{
  if (frame)
    {
      lat_frame_unref (shot->frame);
      shot->frame = frame;
    }
  return frame != NULL;
}

/* A camera that points down guesses its orientation anew for each frame.  */
static gboolean
turn_like (LatMerge *merge, LatShot *shot, const LatFrame *usual, GError **error)
{
  const gint own = shot->frame->tags.orientation, wanted = usual->tags.orientation;
  const gboolean swaps = (own >= 5) != (wanted >= 5);

  if (own == wanted || (swaps ? shot->frame->height : shot->frame->width) != usual->width)
    return TRUE;
  lat_note (merge->notes,
            _ ("'%s' is tagged as lying another way up, and was turned like the others."),
            shot->frame->name);
  return replace_frame (shot, lat_frame_turned (shot->frame, own, TRUE, error))
         && replace_frame (shot, lat_frame_turned (shot->frame, wanted, FALSE, error));
}

/* A frame that has the orientation of most; among equals, one with tags, and then the reference. */
static const LatFrame *
usual_orientation (const LatMerge *merge)
{
  const LatFrame *usual = merge->shots[merge->reference].frame;

  for (gint j = 0, best = 0; j < merge->n_shots; j++)
    {
      const LatFrame *frame = merge->shots[j].frame;
      gint score = 2 * (frame->tags.seconds > 0) + (j == merge->reference);

      for (gint k = 0; k < merge->n_shots; k++)
        score += 4 * (merge->shots[k].frame->tags.orientation == frame->tags.orientation);
      if (lat_trace ("orientation.score", score) > best)
        {
          best = score;
          usual = frame;
        }
    }
  return usual;
}

static gboolean
unify_geometry (LatMerge *merge, GError **error)
{
  const gchar *names[LAT_MAX_FRAMES];
  const LatFrame *usual = usual_orientation (merge);
  gint widths[LAT_MAX_FRAMES], heights[LAT_MAX_FRAMES];

  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatShot *shot = &merge->shots[j];

      if (!turn_like (merge, shot, usual, error))
        return FALSE;
      names[shot->position] = shot->frame->name;
      widths[shot->position] = shot->frame->width;
      heights[shot->position] = shot->frame->height;
    }
  return lat_check_same_size (names, widths, heights, merge->n_shots, error);
}

static gdouble
gamut_volume (const Babl *space)
{
  gfloat m[9];

  lat_space_matrix (space, lat_srgb (), m);
  return lat_trace ("gamut.volume", m[0] * (m[4] * m[8] - m[5] * m[7])
                                        - m[1] * (m[3] * m[8] - m[5] * m[6])
                                        + m[2] * (m[3] * m[7] - m[4] * m[6]));
}

/* Mixed frames are merged in the narrowest of their spaces: there, whatever was clipped in a
 * wider one is still seen to be clipped.  */
static gboolean
unify_primaries (LatMerge *merge, GError **error)
{
  const LatFrame *first = merge->shots[0].frame;
  const Babl *narrowest = first->space;
  gboolean mixed = FALSE;

  for (gint j = 1; j < merge->n_shots; j++)
    {
      const LatFrame *frame = merge->shots[j].frame;

      mixed |= frame->has_matrix != first->has_matrix
               || !lat_space_same_primaries (frame->space, first->space);
      if (gamut_volume (frame->space) < gamut_volume (narrowest))
        narrowest = frame->space;
    }
  for (gint j = 0; mixed && j < merge->n_shots; j++)
    if (!replace_frame (&merge->shots[j],
                        lat_frame_converted (merge->shots[j].frame, narrowest, error)))
      return FALSE;
  return TRUE;
}

static void
describe_result (LatMerge *merge)
{
  const LatShot *reference = &merge->shots[merge->reference];
  const LatFrame *frame = reference->frame, *as_given = merge->frames->pdata[reference->position];

  merge->source.space
      = lat_space_same_primaries (as_given->space, lat_srgb ()) ? lat_srgb () : as_given->space;
  merge->has_matrix
      = frame->has_matrix || !lat_space_same_primaries (frame->space, as_given->space);
  if (frame->has_matrix)
    memcpy (merge->matrix, frame->matrix, sizeof merge->matrix);
  else
    lat_space_matrix (frame->space, as_given->space, merge->matrix);
  merge->source.has_alpha = TRUE;
  for (gint j = 0; j < merge->n_shots; j++)
    {
      const gint *border = merge->shots[j].frame->border;

      merge->source.has_alpha
          &= merge->shots[j].frame->mask && !(border[0] | border[1] | border[2] | border[3]);
    }
}

/* Film scans and faded picture styles have a floor: their shadows keep one code, above 0, however
 * short the exposure.  */
static void
find_black (LatMerge *merge)
{
  const gint shadow_rank = 9;

  for (gint j = 1; j < merge->n_shots; j++)
    {
      const LatShot *darkest = &merge->shots[0], *other = &merge->shots[j];
      gboolean brighter = FALSE, floor_holds = TRUE;

      for (gint rank = 0; rank < LAT_RANKS; rank++)
        brighter |= other->ranked[1][rank] > darkest->ranked[1][rank] + CLEARLY_BRIGHTER;
      for (gint c = 0; c < 3; c++)
        {
          const gfloat level = darkest->ranked[c][shadow_rank];

          floor_holds &= level > LOWEST_FLOOR && level < HIGHEST_FLOOR
                         && fabsf (other->ranked[c][shadow_rank] - level) < FLOOR_DRIFT * level;
        }
      for (gint c = 0; brighter && floor_holds && c < 3; c++)
        merge->black[c] = darkest->ranked[c][shadow_rank];
      if (brighter)
        return;
    }
}

gboolean
lat_survey (LatMerge *merge, GError **error)
{
  merge->n_shots = (gint) merge->frames->len;
  merge->shots = g_new0 (LatShot, merge->n_shots);
  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatShot *shot = &merge->shots[j];

      shot->frame = lat_frame_ref (merge->frames->pdata[j]);
      shot->position = j;
      shot->warp[0] = shot->warp[4] = shot->warp[8] = 1;
      if (shot->frame->remark && !strstr (merge->notes->str, shot->frame->remark))
        lat_note (merge->notes, "%s", shot->frame->remark);
      if (shot->frame->broken_profile)
        lat_note (merge->notes, _ ("The colour profile of '%s' cannot be used; sRGB was assumed."),
                  shot->frame->name);
    }
  if (!unify_primaries (merge, error))
    return FALSE;
  lat_parallel_for (merge->n_shots, LAT_HEAVY, survey_task, merge);

  /* Frames with no ceiling are scaled to their own brightest value.  */
  for (gint j = 0; j < merge->n_shots; j++)
    merge->shots[j].brightness *= pow (merge->shots[j].frame->unit, 1 / 2.4);
  qsort (merge->shots, merge->n_shots, sizeof (LatShot), by_brightness);
  if (!choose_reference (merge, error) || !unify_geometry (merge, error))
    return FALSE;
  describe_result (merge);
  if (lat_merge_options (merge)->response == LAT_RESPONSE_AUTO
      && merge->shots[0].frame->origin != LAT_FROM_SENSOR)
    find_black (merge);
  return TRUE;
}
