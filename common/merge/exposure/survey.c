#include "merge/exposure/survey.h"

#define SURVEYED_PIXELS 300000

#define RANK_RATIO 0.86           /* the last rank is a few pixels in 100,000 from the top */
#define HOT_SHARE 0.0002          /* the share of hot pixels that may lie above white */
#define LOWEST_WHITE 0.85         /* no camera clips lower */
#define LEAST_SPIKE 0.005         /* of the pixels */
#define WELL_EXPOSED_FROM 0.1f    /* codes */
#define COST_OF_CLIPPING 1.5      /* relative to 1 for a well-exposed pixel */
#define COST_OF_ODD_EXPOSURE 0.25 /* small: it only breaks ties */
#define USUAL_CODE 0.42           /* the mean of a normally exposed picture */
#define LEAST_SURVEYED 0.05       /* the share of a frame that must be unmasked */
#define COST_OF_AN_END 0.4        /* for choosing the darkest or brightest frame as the reference */

/* The quantile that RANK stands for.  The ranks are the whole percentiles, and then ever closer to
 * the top, since in a dark frame only the lamps are usable.  */
static gdouble
rank_share (gint rank)
{
  return rank < LAT_PERCENTILES ? (rank + 1) / 100.0 : 1 - 0.01 * pow (RANK_RATIO, rank - 98);
}

static void
rank_codes (const guint32 *counts, gint bins_a_code, gdouble total, gfloat *ranked)
{
  gdouble below = 0;

  for (gint rank = 0, bin = 0; rank < LAT_RANKS; rank++)
    {
      const gdouble wanted = fmin (rank_share (rank) * total, fmax (total - 10, total / 2));

      while (bin < LAT_LEVELS - 1 && below + counts[bin] <= wanted)
        below += counts[bin++];

      const gdouble within = counts[bin] && bin > 0 && bin < LAT_LEVELS - 1
                                 ? (wanted - below) / counts[bin] - 0.5
                                 : 0;
      ranked[rank] = (gfloat) ((bin + within * bins_a_code) / (LAT_LEVELS - 1));
    }
}

/* Some cameras clip below the top code, and leave a spike there.  */
static gfloat
find_white (const guint32 *peaks, gdouble total)
{
  gint top = LAT_LEVELS - 1;
  gdouble spike = 0, slope = 0;

  for (gdouble above = peaks[top]; top > 0 && above < HOT_SHARE * total;)
    above += peaks[--top];
  if ((gfloat) top < LOWEST_WHITE * LAT_LEVELS || (gfloat) top > LAT_CLIPPED_TO * LAT_LEVELS)
    return 1;
  for (gint i = 0; i < 16; i++)
    {
      spike += peaks[top - i];
      slope += peaks[top - 16 - i];
    }
  return spike > fmax (4 * slope, LEAST_SPIKE * total) ? (gfloat) top / (LAT_LEVELS - 1) : 1;
}

typedef struct
{
  LatShot *shots;
  gint n_shots;
} Survey;

/* Whether any frame masks X, Y.  Ranks are comparable only if all frames count the same pixels.  */
static gboolean
is_hidden (const Survey *survey, const LatFrame *frame, gint x, gint y)
{
  for (gint j = 0; j < survey->n_shots; j++)
    {
      const LatFrame *other = survey->shots[j].frame;

      if (other->mask && other->width == frame->width && other->height == frame->height
          && lat_frame_at (other, 3, x, y) < 0.5f)
        return TRUE;
    }
  return FALSE;
}

static gboolean
survey_shot (const Survey *survey, LatShot *shot, gboolean all_masks)
{
  const LatFrame *frame = shot->frame;
  const gint stride = (gint) sqrt ((gdouble) frame->width * frame->height / SURVEYED_PIXELS) + 1;
  guint32 counts[4][LAT_LEVELS] = { { 0 } };
  gdouble total = 0, sum = 0, n_good = 0, n_clipped = 0;

  for (gint y = 0; y < frame->height; y += stride)
    for (gint x = y / stride % stride; x < frame->width; x += stride)
      {
        gfloat peak = 0;

        if (all_masks ? is_hidden (survey, frame, x, y) : lat_frame_at (frame, 3, x, y) < 0.5f)
          continue;
        for (gint c = 0; c < 3; c++)
          {
            const gfloat code = lat_frame_at (frame, c, x, y);

            counts[c][lat_level (code)]++;
            peak = lat_max (peak, code);
            sum += code;
          }
        counts[3][lat_level (peak)]++;
        n_good += peak > WELL_EXPOSED_FROM && peak < LAT_CLIPPED_FROM;
        n_clipped += peak > LAT_CLIPPED_TO;
        total++;
      }
  for (gint c = 0; c < 3; c++)
    rank_codes (counts[c], frame->depth == LAT_U8 ? 4 : 1, total, shot->ranked[c]);
  /* The mean over the ranks.  It stresses the highlights, so frames that show only lamps still
   * differ.  */
  shot->brightness = 0;
  for (gint i = 0; i < 3 * LAT_RANKS; i++)
    shot->brightness += shot->ranked[i % 3][i / 3] / (3.0 * LAT_RANKS);

  /* Clipping costs most: where the reference is clipped, moving things must come from another
   * moment.  Among equal frames, the most normally exposed one wins.  */
  shot->merit = (n_good - COST_OF_CLIPPING * n_clipped
                 - COST_OF_ODD_EXPOSURE * fabs (sum / 3 - USUAL_CODE * total))
                / fmax (total, 1);
  shot->white = find_white (counts[3], total);
  return total * stride * stride / frame->width / frame->height > LEAST_SURVEYED;
}

static void
survey_task (gpointer data, gint j)
{
  Survey *survey = data;

  if (!survey_shot (survey, &survey->shots[j], TRUE))
    survey_shot (survey, &survey->shots[j], FALSE);
}

static gint
by_brightness (gconstpointer a, gconstpointer b)
{
  const LatShot *one = a, *other = b;

  if (one->brightness != other->brightness)
    return one->brightness < other->brightness ? -1 : 1;
  return one->position - other->position;
}

gint
lat_choose_reference (const LatShot *shots, gint n_shots)
{
  gdouble best = -G_MAXDOUBLE;
  gint reference = 0;

  for (gint j = 0; j < n_shots; j++)
    {
      /* Prefer the middle of the bracket, which the photographer thought right.  At its ends,
       * moving things would be noisy or clipped.  */
      const gdouble off_centre = fabs (2.0 * j + 1 - n_shots) / n_shots,
                    score = shots[j].merit - COST_OF_AN_END * off_centre * off_centre;

      if (lat_trace ("reference.score", score) > best)
        {
          best = score;
          reference = j;
        }
    }
  return reference;
}

void
lat_survey (LatShot *shots, gint n_shots)
{
  lat_parallel_for (n_shots, LAT_HEAVY, survey_task, &(Survey){ shots, n_shots });

  /* A float frame's codes were scaled by its unit.  Undo that, so that frames can be compared.  */
  for (gint j = 0; j < n_shots; j++)
    shots[j].brightness *= pow (shots[j].frame->unit, 1 / 2.4);
  qsort (shots, n_shots, sizeof *shots, by_brightness);
}
