#include "merge/exposure/tags.h"

#include "base/numeric.h"

#define USUAL_CONTRAST 1.1

#define AGREEING_STOPS 0.5 /* by which a tag and the pixels may differ */
#define AGREEING_SHARE 0.3 /* or of a wide step */
/* The plausible range of a camera's contrast, relative to sRGB.  It is wider if all of several tags
 * agree on it.  */
#define LEAST_UNANIMOUS_CONTRAST 0.4
#define LEAST_CONTRAST 0.7
#define MOST_UNANIMOUS_CONTRAST 2.2
#define MOST_CONTRAST 1.8

gboolean
lat_read_exposure_tags (const LatShot *shots, gint n_shots, gdouble *tagged)
{
  gfloat apertures[LAT_MAX_FRAMES], isos[LAT_MAX_FRAMES];
  gsize n_apertures = 0, n_isos = 0;
  gboolean any_time = FALSE;

  for (gint j = 0; j < n_shots; j++)
    {
      const LatTags *tags = &shots[j].frame->tags;

      any_time |= tags->seconds > 0;
      if (tags->aperture > 0)
        apertures[n_apertures++] = (gfloat) tags->aperture;
      if (tags->iso > 0)
        isos[n_isos++] = (gfloat) tags->iso;
    }

  const gdouble usual_aperture = n_apertures ? lat_select (apertures, n_apertures, 50) : 8,
                usual_iso = n_isos ? lat_select (isos, n_isos, 50) : 100;
  for (gint j = 0; j < n_shots; j++)
    {
      const LatTags *tags = &shots[j].frame->tags;

      if (tags->seconds > 0)
        tagged[j] = log2 (tags->seconds * (tags->iso > 0 ? tags->iso : usual_iso) / 100 * 64
                          / pow (tags->aperture > 0 ? tags->aperture : usual_aperture, 2));
      else
        tagged[j] = !any_time && tags->has_bias ? tags->bias_stops : NAN;
    }
  return any_time;
}

/* The interval from one tagged shot to the next, across any untagged ones.  */
typedef struct
{
  gint from, to;
  gdouble measured, tagged;
} Interval;

typedef struct
{
  Interval intervals[LAT_MAX_FRAMES];
  gint count, n_agreeing;
  gdouble contrast; /* the factor by which the camera's curve widens measured steps */
} Reading;

static gboolean
agrees (const Interval *interval, gdouble contrast)
{
  return fabs (interval->measured / contrast - interval->tagged)
         <= fmax (AGREEING_STOPS, AGREEING_SHARE * interval->tagged);
}

static gdouble
oddness (gdouble contrast)
{
  return fabs (log2 (contrast / USUAL_CONTRAST));
}

/* The contrast that most intervals agree on, or 1 if none is plausible.  */
static gdouble
find_contrast (const Reading *reading)
{
  const Interval *end = reading->intervals + reading->count;
  gdouble best = 1, best_score = 0;

  for (const Interval *one = reading->intervals; one < end; one++)
    {
      const gdouble candidate = one->measured / one->tagged;
      gdouble sum_measured = 0, sum_tagged = 0;
      gint n_agreeing = 0;

      for (const Interval *other = reading->intervals; one->tagged > LAT_LEAST_STEP && other < end;
           other++)
        if (agrees (other, candidate))
          {
            sum_measured += other->measured;
            sum_tagged += other->tagged;
            n_agreeing++;
          }

      const gboolean unanimous = n_agreeing == reading->count && reading->count > 1;
      const gdouble score = n_agreeing - 0.5 * oddness (candidate);
      if (candidate > (unanimous ? LEAST_UNANIMOUS_CONTRAST : LEAST_CONTRAST)
          && candidate < (unanimous ? MOST_UNANIMOUS_CONTRAST : MOST_CONTRAST)
          && score > best_score)
        {
          best = sum_measured / sum_tagged;
          best_score = score;
        }
    }
  return best;
}

/* Compares the measured steps with the tags of all shots but IGNORED, which may be -1.  */
static Reading
read_without (const LatShot *shots, gint n_shots, const gdouble *tagged, const gdouble *steps,
              gint ignored)
{
  Reading reading = { .contrast = 1 };
  gdouble measured = 0;

  for (gint j = 0, from = -1; j < n_shots; j++)
    {
      measured += j > 0 ? steps[j] : 0;
      if (j == ignored || isnan (tagged[j]))
        continue;
      if (from >= 0)
        reading.intervals[reading.count++]
            = (Interval){ from, j, measured, tagged[j] - tagged[from] };
      from = j;
      measured = 0;
    }
  if (shots[0].frame->origin != LAT_FROM_SENSOR)
    reading.contrast = find_contrast (&reading);
  for (gint k = 0; k < reading.count; k++)
    reading.n_agreeing += isnan (reading.intervals[k].measured)
                          || agrees (&reading.intervals[k], reading.contrast);
  return reading;
}

/* Uses all the tags if they agree with the pixels.  Otherwise it looks for one frame whose tag
 * explains the disagreement, and ignores that tag.  */
static Reading
best_reading (const LatShot *shots, gint n_shots, const gdouble *tagged, const gdouble *steps)
{
  const Reading all = read_without (shots, n_shots, tagged, steps, -1);
  Reading best = all;
  gdouble least_odd = INFINITY;

  for (gint j = 0; all.n_agreeing < all.count && j < n_shots; j++)
    {
      const Reading reading = read_without (shots, n_shots, tagged, steps, j);

      if (reading.count > 0 && reading.n_agreeing == reading.count
          && oddness (reading.contrast) < least_odd)
        {
          best = reading;
          least_odd = oddness (reading.contrast);
        }
    }
  return best;
}

void
lat_reconcile_steps (LatShot *shots, gint n_shots, const gdouble *tagged, gdouble *steps)
{
  const Reading reading = best_reading (shots, n_shots, tagged, steps);

  for (gint j = 0; j < n_shots; j++)
    {
      steps[j] /= reading.contrast;
      shots[j].origin
          = n_shots == 1 && !isnan (tagged[j]) ? LAT_STOPS_FROM_TAGS : LAT_STOPS_FROM_PIXELS;
    }
  for (gint k = 0; k < reading.count; k++)
    {
      const Interval *interval = &reading.intervals[k];
      const gint from = interval->from, to = interval->to;
      const gboolean divisible = to > from + 1 && interval->measured > LAT_LEAST_STEP;

      if (isnan (interval->measured)
              ? to > from + 1
                    || (interval->tagged < 0 && shots[to].brightness != shots[from].brightness)
              : !agrees (interval, reading.contrast))
        continue;
      shots[from].origin = shots[to].origin = LAT_STOPS_FROM_TAGS;
      for (gint j = from + 1; j <= to; j++)
        {
          steps[j] = interval->tagged
                     * (divisible ? steps[j] * reading.contrast / interval->measured
                                  : 1.0 / (to - from));
          shots[j].step_is_known = TRUE;
        }
    }
}
